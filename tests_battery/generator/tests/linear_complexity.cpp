// The shortest linear recurrence that one bit of the words obeys. A recurrence of degree d shows in
// 2d + 50 values.
//
// The bit is taken from values of up to 64 bits, so from every second word of 32 bits. That keeps
// any recurrence, and also finds one in 64-bit words that were read as halves.
#include "src/stats/linear_complexity.hpp"

#include <fmt/format.h>

#include <array>
#include <atomic>
#include <mutex>

#include "src/simd/binary_algebra.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"
#include "tests_battery/generator/worst_case.hpp"

namespace assay::generator {
namespace {

class LinearComplexity final : public Test {
 public:
  LinearComplexity(spec::Spec& spec, unsigned word_bits)
      : word_bits_(word_bits),
        sampling_(word_bits == 1 ? Sampling{1, 1, 0, 1} : whole_words(word_bits)),
        length_(spec.count("length", 1 << 16, 128, limit)),
        positions_(std::min(spec.small("positions", 4, 1, 64), sampling_.bits)) {}

  [[nodiscard]] Plan plan() const override {
    return {
        .sampling = sampling_, .least = 128, .most = length_, .limit = limit, .read_only = true};
  }

  std::optional<FirstStage> measure(Block& block) override {
    const std::size_t n = block.values.size();
    raise_to(longest_, n);
    std::optional<FirstStage> first;
    for (unsigned j = 0; j < positions_; ++j) {
      // The lowest bit is the likeliest, and is always tried. The others take turns, ends first.
      const auto turn = static_cast<unsigned>(
          j == 0 ? 0 : 1 + (block.index * (positions_ - 1) + j - 1) % (sampling_.bits - 1));
      const unsigned bit = turn % 2 == 0 ? turn / 2 : sampling_.bits - 1 - turn / 2;
      std::vector<std::uint64_t> sequence(divide_up(n, 64));
      simd::gather_bit(block.values, bit, sequence);
      const std::size_t degree = simd::linear_complexity(sequence, n);
      const stats::DiscreteTails tails = stats::linear_complexity_tails(
          static_cast<std::int64_t>(n), static_cast<std::int64_t>(degree));
      worst_.add(tails.inclusive().log_two_sided(), static_cast<double>(degree),
                 64 * block.index + j, [&] {
                   return fmt::format(
                       "bit {} {} of degree {}, where chance gives {}", bit % word_bits_,
                       2 * degree < n ? "obeys a linear recurrence" : "needs a linear recurrence",
                       degree, n / 2);
                 });
      record(bit % word_bits_, tails.inclusive().log_two_sided());
      if (j == 0) {
        first = {static_cast<double>(degree), tails.randomised(block.noise.uniform())};
      }
    }
    return first;
  }

  std::vector<Statistic> pooled(Look& /*look*/) override {
    return {worst_.statistic(
        fmt::format("a linear recurrence up to degree {} in bit 0", grouped(longest_ / 2 - 25)))};
  }

  [[nodiscard]] std::vector<double> log_p_by_bit() const override {
    std::vector<double> log_p(word_bits_);
    for (std::size_t bit = 0; bit < word_bits_; ++bit) {
      log_p[bit] =
          trials_[bit] > 0 ? stats::log_bonferroni(least_log_p_[bit], trials_[bit]) : std::nan("");
    }
    return log_p;
  }

 private:
  static constexpr std::uint64_t limit = 1 << 22;

  void record(std::size_t bit, double log_p) {
    const std::lock_guard lock(mutex_);
    least_log_p_[bit] = std::min(least_log_p_[bit], log_p);
    ++trials_[bit];
  }

  unsigned word_bits_;
  Sampling sampling_;
  std::uint64_t length_;
  unsigned positions_;
  WorstCase worst_;
  std::atomic<std::uint64_t> longest_ = 0;
  std::mutex mutex_;
  std::array<double, 64> least_log_p_{};
  std::array<double, 64> trials_{};
};

}  // namespace

TestPointer make_linear_complexity(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<LinearComplexity>(spec, word_bits);
}

}  // namespace assay::generator
