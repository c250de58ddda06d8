// Counts of overlapping windows of 16 bits, made of `bits` bits from each word.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <mutex>

#include "src/stats/overlapping.hpp"
#include "src/support/scratch.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

constexpr unsigned window_bits = 16;

class OverlappingSerial final : public Test {
 public:
  OverlappingSerial(const Part& part, unsigned bits)
      : bits_(bits), sampling_(part.fields(bits, 64 / bits)) {}

  [[nodiscard]] Plan plan() const override {
    return {.sampling = sampling_,
            .least = values_for(stats::least_windows * bits_ / 64),
            .most = 1 << 16};
  }

  std::optional<FirstStage> measure(Block& block) override {
    const std::span counts = scratch<std::uint32_t>(1 << window_bits);
    std::ranges::fill(counts, 0);
    const unsigned bits = bits_;
    std::uint64_t window = block.values[0];
    for (std::uint64_t value : block.values.subspan(1)) {
      for (unsigned used = 0; used < 64; used += bits) {
        window = (window << bits) | (value >> (64 - bits));
        value <<= bits;
        ++counts[window & low_mask(window_bits)];
      }
    }
    {
      const std::lock_guard lock(mutex_);
      totals_.resize(counts.size());
      std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
    }
    if (!block.wants_first_stage) {
      return std::nullopt;
    }
    const std::span wide = scratch<std::uint64_t>(counts.size());
    std::ranges::copy(counts, wide.begin());
    const stats::Dependence fit = stats::bit_dependence(wide, bits_);
    return FirstStage{fit.squares, fit.squares_tails};
  }

  std::vector<Statistic> pooled(Look& /*look*/) override {
    const stats::Dependence fit = stats::bit_dependence(totals_, bits_);
    std::vector<std::string> terms;
    for (unsigned bit = 0; bit < window_bits; ++bit) {
      if (((fit.pattern >> bit) & 1) != 0) {
        terms.push_back(fmt::format(
            "field n{} bit {}", bit < bits_ ? "" : fmt::format("-{}", bit / bits_), bit % bits_));
      }
    }
    return {{"worst pattern", fit.score, fit.pattern_log_p,
             terms.empty()
                 ? "no sum of bits is biased"
                 : fmt::format("the exclusive or of {} is biased by {:.1f} standard deviations",
                               fmt::join(terms, ", "), fit.score)},
            {"pooled", fit.squares, fit.bounding_tails.log_two_sided(),
             fmt::format("chi-square {:.6g} on {}", fit.squares, degrees_of_freedom(fit.degrees))}};
  }

  // An observation is 64 bits' worth of windows. The first value only starts the window.
  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override { return n + 1; }

 private:
  unsigned bits_;
  Sampling sampling_;
  std::mutex mutex_;
  std::vector<std::uint64_t> totals_;
};

}  // namespace

TestPointer make_overlapping_serial(spec::Spec& spec, unsigned word_bits) {
  const unsigned bits = spec.small("bits", 4, 1, 8);
  if (!is_power_of_two(bits)) {
    spec.refuse("bits must be 1, 2, 4 or 8");
  }
  return std::make_unique<OverlappingSerial>(Part(spec, word_bits), bits);
}

}  // namespace assay::generator
