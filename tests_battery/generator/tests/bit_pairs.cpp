// How often two bits agree, for every pair within a value of up to 64 bits, or between values `lag`
// apart. Each count is exactly binomial, and any two are independent.
#include <fmt/format.h>

#include <mutex>

#include "src/simd/weights.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class BitPairs final : public Test {
 public:
  BitPairs(unsigned word_bits, std::uint64_t lag) : word_bits_(word_bits), lag_(lag) {
    const std::size_t bits = whole_words(word_bits).bits;
    for (std::size_t i = 0; i < bits; ++i) {
      for (std::size_t j = lag == 0 ? i + 1 : 0; j < bits; ++j) {
        pairs_.push_back(static_cast<std::uint16_t>(64 * i + j));
      }
    }
  }

  [[nodiscard]] Plan plan() const override {
    return {.sampling = whole_words(word_bits_),
            .least = values_for(simd::pair_group),
            .most = 1 << 16,
            .read_only = true};
  }

  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override { return n + lag_; }

  std::optional<FirstStage> measure(Block& block) override {
    const std::size_t n = (block.values.size() - lag_) / simd::pair_group * simd::pair_group;
    std::array<std::uint32_t, 4096> counts{};
    simd::count_differing_bits(block.values.first(n), block.values.subspan(lag_, n), counts);
    {
      const std::lock_guard lock(mutex_);
      std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
      trials_ += n;
    }
    return block.wants_first_stage && n >= least_for_squares ? std::optional(squares(counts, n))
                                                             : std::nullopt;
  }

  std::vector<Statistic> pooled(Look& look) override {
    const auto n = static_cast<double>(trials_);
    const auto pairs = static_cast<double>(pairs_.size());
    const auto bias = [&](std::size_t pair) {
      return std::abs(static_cast<double>(totals_[pair]) - n / 2);
    };
    const std::size_t worst = std::ranges::max(pairs_, {}, bias);
    const auto differing = static_cast<double>(totals_[worst]);
    const std::size_t apart =
        (lag_ * whole_words(word_bits_).bits + worst % 64) / word_bits_ - worst / 64 / word_bits_;
    const std::string finding =
        fmt::format("bit {} of word n and bit {} of word n{} agree in {:.6f} of the cases",
                    worst / 64 % word_bits_, worst % 64 % word_bits_,
                    apart > 0 ? fmt::format("+{}", apart) : "", 1 - differing / n);
    std::vector<Statistic> statistics{
        {"worst pair", 1 - 2 * differing / n,
         stats::log_bonferroni(stats::binomial_tails(n, 0.5, differing).inclusive().log_two_sided(),
                               pairs),
         finding,
         fmt::format("two bits with a correlation of {:.2g}",
                     std::sqrt((look.sigmas * look.sigmas + 2 * std::log(pairs)) / n))}};
    if (trials_ >= least_for_squares) {
      const FirstStage all = squares(totals_, trials_);
      statistics.push_back({"pooled", all.statistic, all.tails.log_two_sided(),
                            all.tails.log_lower < all.tails.log_upper
                                ? "the bits agree too evenly to be random"
                                : "many pairs are slightly off; the worst: " + finding});
    }
    return statistics;
  }

  // Each bit answers for the worst pair that it is in.
  [[nodiscard]] std::vector<double> log_p_by_bit() const override {
    std::vector<std::uint64_t> fewest(word_bits_, trials_);
    std::vector<double> pairs(word_bits_);
    for (const std::size_t pair : pairs_) {
      for (const std::size_t bit : {pair / 64 % word_bits_, pair % 64 % word_bits_}) {
        fewest[bit] = std::min({fewest[bit], totals_[pair], trials_ - totals_[pair]});
        ++pairs[bit];
      }
    }
    std::vector<double> log_p(word_bits_);
    for (std::size_t bit = 0; bit < word_bits_; ++bit) {
      const stats::DiscreteTails tails = stats::binomial_tails(static_cast<double>(trials_), 0.5,
                                                               static_cast<double>(fewest[bit]));
      log_p[bit] = stats::log_bonferroni(tails.inclusive().log_two_sided(), pairs[bit]);
    }
    return log_p;
  }

 private:
  // Triangles of pairs skew the sum of squares by about 60/n of its own skew.
  static constexpr std::uint64_t least_for_squares = 1 << 12;

  template <class Counts>
  [[nodiscard]] FirstStage squares(const Counts& counts, std::uint64_t trials) const {
    const auto n = static_cast<double>(trials);
    double sum = 0;
    for (const std::size_t pair : pairs_) {
      const double excess = 2 * static_cast<double>(counts[pair]) - n;
      sum += excess * excess;
    }
    return {sum / n, stats::chi_square_tails(static_cast<double>(pairs_.size()), sum / n)};
  }

  unsigned word_bits_;
  std::uint64_t lag_;
  std::vector<std::uint16_t> pairs_;
  std::mutex mutex_;
  std::array<std::uint64_t, 4096> totals_{};
  std::uint64_t trials_ = 0;
};

}  // namespace

TestPointer make_bit_pairs(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<BitPairs>(word_bits, spec.count("lag", 0, 0, 1 << 14));
}

}  // namespace assay::generator
