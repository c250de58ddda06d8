// The largest gap between a block's cdf and x.
#include "src/stats/kolmogorov_smirnov.hpp"

#include <fmt/format.h>

#include <array>
#include <mutex>

#include "src/simd/sort.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class KolmogorovSmirnov final : public Test {
 public:
  explicit KolmogorovSmirnov(const Part& part) : sampling_(part.fractions(part.resolution(23))) {}

  // Midpoints of cells of 2^-23 move sqrt(n) D by at most 2.5e-4 within the limit.
  [[nodiscard]] Plan plan() const override {
    return {.sampling = sampling_, .least = 4, .most = 1 << 14};
  }

  std::optional<FirstStage> measure(Block& block) override {
    std::array<std::uint32_t, bins> counts{};
    const unsigned shift = sampling_.bits - bin_bits;
    for (const std::uint64_t value : block.values) {
      ++counts[value >> shift];
    }
    {
      const std::lock_guard lock(mutex_);
      std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
      size_ += block.values.size();
    }
    if (!block.wants_first_stage) {
      return std::nullopt;
    }
    std::vector<std::uint32_t> sorted(block.values.begin(), block.values.end());
    simd::sort(sorted);
    std::vector<double> fractions(sorted.size());
    const double cell = std::ldexp(1.0, -static_cast<int>(sampling_.bits));
    std::ranges::transform(sorted, fractions.begin(), [=](double x) { return (x + 0.5) * cell; });
    const double distance = stats::kolmogorov_distance(fractions);
    return FirstStage{distance, stats::kolmogorov_tails(sorted.size(), distance)};
  }

  // The gap at the ends of the bins is at most the full one, so its upper tail is conservative.
  std::vector<Statistic> pooled(Look& look) override {
    const auto n = static_cast<double>(size_);
    std::uint64_t below = 0;
    double gap = 0;
    double where = 0;
    for (std::size_t bin = 0; bin < bins; ++bin) {
      const double x = static_cast<double>(bin + 1) / bins;
      const double here = static_cast<double>(below += totals_[bin]) / n - x;
      if (std::abs(here) > std::abs(gap)) {
        gap = here;
        where = x;
      }
    }
    return {{"pooled", std::abs(gap), stats::kolmogorov_tails(size_, std::abs(gap)).log_upper,
             fmt::format("{:.6g}% of the values lie below {:.6g}", 100 * (where + gap), where),
             fmt::format("a cdf off by {:.2g}", look.sigmas / (2 * std::sqrt(n)))}};
  }

 private:
  static constexpr unsigned bin_bits = 10;
  static constexpr std::size_t bins = 1 << bin_bits;

  Sampling sampling_;
  std::mutex mutex_;
  std::array<std::uint64_t, bins> totals_{};
  std::uint64_t size_ = 0;
};

}  // namespace

TestPointer make_kolmogorov_smirnov(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<KolmogorovSmirnov>(Part(spec, word_bits));
}

}  // namespace assay::generator
