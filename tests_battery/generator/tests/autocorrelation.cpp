// Correlations among two or three words at any lags up to `lags`, as a noisy additive recurrence
// leaves them. Each word gives two square waves a quarter turn apart: its top bit, and that bit
// combined with the next. The exclusive or of any two or three bits of that sequence, summed along
// it, is exactly binomial, since each term brings in one new fair bit.
#include <fmt/format.h>

#include <mutex>

#include "src/simd/weights.hpp"
#include "src/stats/discrete.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class Autocorrelation final : public Test {
 public:
  Autocorrelation(const Part& part, std::size_t lags)
      : sampling_(part.fields(2, 32)), reach_(2 * lags + 1), totals_(reach_ * (reach_ + 1) / 2) {
    sampling_.reversed = !sampling_.reversed;  // The first field lowest, as in the stream.
  }

  [[nodiscard]] Plan plan() const override {
    return {.sampling = sampling_,
            .least = values_for(simd::triple_group),
            .most = values_for(1 << 12)};
  }

  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override {
    return n + reach_ / 64 + 1;
  }

  std::optional<FirstStage> measure(Block& block) override {
    for (std::uint64_t& value : block.values) {
      value ^= (value & 0x5555555555555555) << 1;
    }
    const std::size_t n =
        observations_in(block.values.size()) / simd::triple_group * simd::triple_group;
    std::vector<std::uint32_t> counts(totals_.size());
    simd::count_odd_triples(block.values, n, reach_, counts);
    const std::lock_guard lock(mutex_);
    std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
    trials_ += 64 * n;
    return std::nullopt;
  }

  std::vector<Statistic> pooled(Look& look) override {
    const auto n = static_cast<double>(trials_);
    const auto [least, most] = std::ranges::minmax_element(totals_);
    const auto worst = *least + *most < trials_ ? least : most;
    auto near = static_cast<std::size_t>(worst - totals_.begin());
    std::size_t far = 1;
    for (; near >= far; ++far) {
      near -= far;
    }
    const auto odd = static_cast<double>(*worst);
    const auto sums = static_cast<double>(totals_.size());
    return {
        {"worst lags", 1 - 2 * odd / n,
         stats::log_bonferroni(stats::binomial_tails(n, 0.5, odd).inclusive().log_two_sided(),
                               sums),
         fmt::format("words n{} and n+{} have a correlation of {:.2g}",
                     near == 0 ? "" : fmt::format(", n+{}", near / 2), far / 2, 1 - 2 * odd / n),
         fmt::format("a correlation of {:.2g} among three words",
                     std::sqrt((look.sigmas * look.sigmas + 2 * std::log(sums)) / n))}};
  }

 private:
  Sampling sampling_;
  /// In bits of the sequence.
  std::size_t reach_;
  std::mutex mutex_;
  std::vector<std::uint64_t> totals_;
  std::uint64_t trials_ = 0;
};

}  // namespace

TestPointer make_autocorrelation(spec::Spec& spec, unsigned word_bits) {
  const unsigned lags = spec.small("lags", 64, 1, 512);
  return std::make_unique<Autocorrelation>(Part(spec, word_bits), lags);
}

}  // namespace assay::generator
