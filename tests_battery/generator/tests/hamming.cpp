// Hamming weights of consecutive units of the stream, at several sizes of unit that double: their
// distribution, and the dependence among eight in a row. The weight of a long unit is also the end
// of a random walk.
#include <fmt/format.h>

#include <mutex>
#include <numeric>
#include <utility>

#include "src/simd/weights.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/multinomial.hpp"
#include "src/stats/overlapping.hpp"
#include "src/stats/worst.hpp"
#include "src/support/scratch.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"
#include "tests_battery/generator/trit_findings.hpp"
#include "tests_battery/generator/worst_case.hpp"

namespace assay::generator {
namespace {

constexpr unsigned longest_unit = 1 << 15;

// One size of unit. Weights are binned to at most 17 classes over about seven standard deviations.
struct Level {
  explicit Level(unsigned unit_bits) : unit(unit_bits) {
    const double deviation = std::sqrt(unit) / 2;
    const auto below = [this](unsigned weight) {
      return std::exp(stats::binomial_tails(unit, 0.5, weight).log_below);
    };
    low = unit / 2 - static_cast<unsigned>(0.43 * deviation);  // About a third on either side.
    outer = below(low);
    shift = bits_needed(static_cast<unsigned>(deviation / 2.9));
    const unsigned half = std::min(unit / 2, 8U << shift);
    first = unit / 2 - half;
    double before = 0;
    for (unsigned end = first + (1U << shift); end <= unit / 2 + half; end += 1U << shift) {
      probabilities.push_back(below(end) - before);
      before += probabilities.back();
    }
    probabilities.push_back(1 - before);
    bins.resize(probabilities.size());
  }

  unsigned unit;
  unsigned low;
  double outer;
  unsigned shift;
  unsigned first;
  std::vector<double> probabilities;
  std::vector<std::uint64_t> bins;
  std::vector<std::uint64_t> windows;
};

class Hamming final : public Test {
 public:
  Hamming(spec::Spec& spec, unsigned word_bits)
      : unit_(spec.small("unit", 64, 8, longest_unit)),
        level_count_(spec.small("levels", 1, 1, bits_needed(longest_unit / unit_))) {
    const std::string change = spec.choice("change", {"none", "xor", "subtract"});
    subtract_ = change == "subtract";
    const unsigned bits = spec.has("part") ? spec.small("bits", 8, 1, 32) : 64;
    if (!is_power_of_two(unit_) || !is_power_of_two(bits)) {
      spec.refuse("unit and bits must be powers of two");
    }
    if (change != "none") {
      lag_ = spec.count("lag", 1, 1, 1 << 14) * (bits < 64 ? bits : word_bits);
    }
    if (bits < 64) {
      sampling_ = Part(spec, word_bits).fields(bits, 64 / bits);
      sampling_.reversed = !sampling_.reversed;  // The first field lowest, as in the stream.
    }
  }

  [[nodiscard]] Plan plan() const override {
    const std::uint64_t least = values_for(std::max(64U, unit_ / 4));
    return {.sampling = sampling_,
            .least = least,
            .most = std::max<std::uint64_t>(least, 1 << 16),
            .read_only = true};
  }

  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override {
    return n + (lag_ > 0 ? lag_ / 64 + 1 : 0);
  }

  std::optional<FirstStage> measure(Block& block) override {
    const unsigned base = std::min(unit_, 64U);
    const std::size_t n = block.values.size() - values_for(0);
    const std::size_t units = n * (64 / base);
    const std::span memory = scratch<std::uint16_t>(units + units / 2);
    std::span weights = memory.first(units);
    std::span spare = memory.subspan(units);
    std::array<std::uint64_t, 1024> changes;
    for (std::size_t start = 0; start < n; start += changes.size()) {
      std::span<std::uint64_t> tile =
          block.values.subspan(start, std::min(changes.size(), n - start));
      if (lag_ > 0) {
        tile = std::span(changes).first(tile.size());
        simd::take_changes(block.values.subspan(start), lag_, subtract_, tile);
      }
      simd::unit_weights(tile, base, weights.subspan(start * (64 / base)));
    }
    std::optional<FirstStage> first;
    for (unsigned unit = base; unit < unit_ << level_count_ && weights.size() >= 16; unit *= 2) {
      if (unit >= unit_) {
        const auto result = measure_level(weights, bits_needed(unit / unit_) - 1, block);
        first = unit == unit_ ? result : first;
      }
      const std::span sums = spare.first(weights.size() / 2);
      simd::add_pairs(weights, sums);
      spare = std::exchange(weights, sums);
    }
    return first;
  }

  std::vector<Statistic> pooled(Look& look) override {
    // Of the distribution, the pattern and the squares, each over all levels.
    std::array<stats::Worst<Statistic>, 3> worst;
    const auto offer = [&](std::size_t which, const Statistic& one) {
      worst.at(which).offer(one.log_p, one);
    };
    for (const Level& level : levels_) {
      const stats::Fit fit = stats::exact_fit(level.bins, level.probabilities, look.noise);
      const std::string subject = fmt::format("the weights of {}-bit units", level.unit);
      offer(0, {"distribution", fit.pearson, fit.tails.log_two_sided(),
                fmt::format("{} give chi-square {:.6g} on {}", subject, fit.pearson,
                            degrees_of_freedom(fit.degrees))});
      if (std::reduce(level.windows.begin(), level.windows.end()) >= stats::least_windows) {
        const auto found = trit_statistics(level.windows, level.outer, subject);
        offer(1, found[0]);
        offer(2, found[1]);
      }
    }
    std::vector<Statistic> statistics;
    for (const stats::Worst<Statistic>& one : worst) {
      if (one.count() > 0) {
        statistics.push_back(bounded(one));
      }
    }
    return statistics;
  }

 private:
  // Levels are made when first needed, so that a short run does not pay for their laws.
  Level& level_at(std::size_t index) {
    const std::lock_guard lock(mutex_);
    levels_.reserve(level_count_);
    return index < levels_.size() ? levels_[index] : levels_.emplace_back(unit_ << index);
  }

  std::optional<FirstStage> measure_level(std::span<const std::uint16_t> weights, std::size_t index,
                                          Block& block) {
    Level& level = level_at(index);
    std::vector<std::uint64_t> bins(level.probabilities.size());
    simd::count_bins(weights, level.first, level.shift, bins);
    std::array<std::uint32_t, simd::trit_patterns> windows{};
    simd::count_trit_windows(weights, level.low, level.unit - level.low, windows);
    {
      const std::lock_guard lock(mutex_);
      level.windows.resize(windows.size());
      std::ranges::transform(level.bins, bins, level.bins.begin(), std::plus{});
      std::ranges::transform(level.windows, windows, level.windows.begin(), std::plus{});
    }
    if (index > 0 || !block.wants_first_stage) {
      return std::nullopt;
    }
    const stats::Fit fit = stats::exact_fit(bins, level.probabilities, block.noise);
    return FirstStage{fit.pearson, fit.tails};
  }

  unsigned unit_;
  unsigned level_count_;
  bool subtract_ = false;
  /// In bits of the sampled stream.
  std::uint64_t lag_ = 0;
  Sampling sampling_;
  std::mutex mutex_;
  std::vector<Level> levels_;
};

}  // namespace

TestPointer make_hamming(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<Hamming>(spec, word_bits);
}

}  // namespace assay::generator
