// Words that equal the word a few places before. For each lag the count is exactly binomial.
#include <fmt/format.h>

#include <mutex>

#include "src/simd/scan.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class WordRepeats final : public Test {
 public:
  WordRepeats(unsigned word_bits, unsigned lags)
      : bits_(word_bits), chance_(std::ldexp(1.0, -static_cast<int>(word_bits))), totals_(lags) {}

  [[nodiscard]] Plan plan() const override {
    return {.sampling = {bits_, bits_, 0, bits_}, .least = totals_.size() + 16, .read_only = true};
  }

  std::optional<FirstStage> measure(Block& block) override {
    const std::size_t lags = totals_.size();
    const std::size_t trials = block.values.size() - lags;
    std::vector<std::uint64_t> counts(lags);
    for (std::size_t lag = 1; lag <= lags; ++lag) {
      counts[lag - 1] =
          simd::count_equal(block.values.last(trials), block.values.subspan(lags - lag));
    }
    const std::lock_guard lock(mutex_);
    std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
    trials_ += trials;
    return std::nullopt;
  }

  std::vector<Statistic> pooled(Look& look) override {
    const auto trials = static_cast<double>(trials_);
    const double mean = trials * chance_;
    stats::Worst<std::size_t> worst;
    for (std::size_t i = 0; i < totals_.size(); ++i) {
      const auto count = static_cast<double>(totals_[i]);
      worst.offer(stats::binomial_tails(trials, chance_, count).inclusive().log_two_sided(), i);
    }
    const double excess = stats::visible_count(mean, look.sigmas) - mean;
    return {{"worst lag", static_cast<double>(totals_[*worst]), worst.log_p(),
             fmt::format("word n equals word n-{} in {} of {} cases, expected {:.4g}", *worst + 1,
                         grouped(totals_[*worst]), grouped(trials_), mean),
             fmt::format("a word repeated once in {:.2g}", trials / excess)}};
  }

 private:
  unsigned bits_;
  double chance_;
  std::mutex mutex_;
  std::vector<std::uint64_t> totals_;
  std::uint64_t trials_ = 0;
};

}  // namespace

TestPointer make_word_repeats(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<WordRepeats>(word_bits, spec.small("lags", 8, 1, 1024));
}

}  // namespace assay::generator
