// How often each bit of the word is 1: an exact binomial count for each position.
#include <fmt/format.h>

#include <mutex>

#include "src/simd/scan.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

struct BitCounts {
  std::vector<std::uint64_t> ones;
  std::uint64_t words = 0;

  [[nodiscard]] stats::DiscreteTails tails(std::size_t bit) const {
    return stats::binomial_tails(static_cast<double>(words), 0.5, static_cast<double>(ones[bit]));
  }

  [[nodiscard]] bool constant(std::size_t bit) const {
    return ones[bit] == 0 || ones[bit] == words;
  }

  // The squared normal scores of the randomised counts sum to an exact χ² variable.
  [[nodiscard]] FirstStage fit(stats::Noise& noise) const {
    double squares = 0;
    for (std::size_t bit = 0; bit < ones.size(); ++bit) {
      squares += std::pow(stats::normal_score(tails(bit).randomised(noise.uniform())), 2);
    }
    return {squares, stats::chi_square_tails(static_cast<double>(ones.size()), squares)};
  }

  // Constant bits at either end usually mean that the words are narrower than they were read.
  [[nodiscard]] std::string describe(std::size_t bit) const {
    std::size_t low = 0;
    std::size_t end = ones.size();
    while (end > 0 && constant(end - 1)) {
      --end;
    }
    while (low < end && constant(low)) {
      ++low;
    }
    if (end == 0) {
      return "every word is the same";
    }
    const std::size_t high = ones.size() - end;
    if (low > 0 || high > 0) {
      const std::size_t count = high > 0 ? high : low;
      return fmt::format(
          "the {} {} constant; if the generator gives only {} bits, say so with --bits {}",
          high > 0 ? "top" : "bottom", count == 1 ? "bit is" : fmt::format("{} bits are", count),
          ones.size() - count, ones.size() - count);
    }
    if (constant(bit)) {
      return fmt::format("bit {} is always {}", bit, ones[bit] / words);
    }
    return fmt::format("bit {} is 1 in {:.6f} of the words", bit,
                       static_cast<double>(ones[bit]) / static_cast<double>(words));
  }
};

class BitFrequency final : public Test {
 public:
  explicit BitFrequency(unsigned word_bits) : totals_{std::vector<std::uint64_t>(word_bits)} {}

  [[nodiscard]] Plan plan() const override {
    return {.sampling = whole_words(bits()), .least = 1, .most = 1 << 16, .read_only = true};
  }

  std::optional<FirstStage> measure(Block& block) override {
    const auto ones = simd::count_bits(block.values);
    BitCounts counts{std::vector<std::uint64_t>(bits()), block.values.size() * (64 / bits())};
    for (std::size_t bit = 0; bit < ones.size(); ++bit) {
      counts.ones[bit % bits()] += ones[bit];
    }
    {
      const std::lock_guard lock(mutex_);
      std::ranges::transform(totals_.ones, counts.ones, totals_.ones.begin(), std::plus{});
      totals_.words += counts.words;
    }
    return block.wants_first_stage ? std::optional(counts.fit(block.noise)) : std::nullopt;
  }

  std::vector<Statistic> pooled(Look& look) override {
    const auto words = static_cast<double>(totals_.words);
    const auto bias = [&](std::uint64_t ones) {
      return std::abs(static_cast<double>(ones) / words - 0.5);
    };
    const auto worst = static_cast<std::size_t>(std::ranges::max_element(totals_.ones, {}, bias) -
                                                totals_.ones.begin());
    const FirstStage all = totals_.fit(look.noise);
    const double sigmas = std::sqrt(look.sigmas * look.sigmas + 2 * std::log(bits()));
    return {
        {"worst bit", bias(totals_.ones[worst]),
         stats::log_bonferroni(totals_.tails(worst).inclusive().log_two_sided(), bits()),
         totals_.describe(worst),
         fmt::format("one bit biased by {:.2g}", sigmas / (2 * std::sqrt(words)))},
        {"pooled", all.statistic, all.tails.log_two_sided(),
         all.tails.log_lower < all.tails.log_upper ? "the counts of ones are too even to be random"
                                                   : totals_.describe(worst)}};
  }

  [[nodiscard]] std::vector<double> log_p_by_bit() const override {
    std::vector<double> log_p(bits());
    for (std::size_t bit = 0; bit < log_p.size(); ++bit) {
      log_p[bit] = totals_.tails(bit).inclusive().log_two_sided();
    }
    return log_p;
  }

 private:
  [[nodiscard]] unsigned bits() const { return static_cast<unsigned>(totals_.ones.size()); }

  std::mutex mutex_;
  BitCounts totals_;
};

}  // namespace

TestPointer make_bit_frequency(spec::Spec& /*spec*/, unsigned word_bits) {
  return std::make_unique<BitFrequency>(word_bits);
}

}  // namespace assay::generator
