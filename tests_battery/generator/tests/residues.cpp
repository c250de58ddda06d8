// The dependence among eight consecutive words modulo 3. Rotating a word of an even number of bits
// only changes the sign of its residue, so generators that add and rotate leave a trace there.
#include <mutex>

#include "src/simd/weights.hpp"
#include "src/stats/overlapping.hpp"
#include "src/support/scratch.hpp"
#include "tests_battery/generator/tests/factories.hpp"
#include "tests_battery/generator/trit_findings.hpp"

namespace assay::generator {
namespace {

class Residues final : public Test {
 public:
  // With 24 bits or more, the three residues are equally likely to within 2^-24.
  explicit Residues(unsigned word_bits)
      : bits_(word_bits >= 24 ? word_bits : static_cast<unsigned>(round_up(32, word_bits))) {}

  [[nodiscard]] Plan plan() const override {
    return {.sampling = {bits_, bits_, 0, bits_},
            .least = values_for(stats::least_windows),
            .most = 1 << 16,
            .read_only = true};
  }

  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override {
    return n + simd::trit_window - 1;
  }

  std::optional<FirstStage> measure(Block& block) override {
    const std::span residues = scratch<std::uint16_t>(block.values.size());
    simd::modulo_three(block.values, residues);
    std::array<std::uint32_t, simd::trit_patterns> counts{};
    simd::count_trit_windows(residues, 1, 1, counts);
    const std::lock_guard lock(mutex_);
    std::ranges::transform(totals_, counts, totals_.begin(), std::plus{});
    return std::nullopt;
  }

  std::vector<Statistic> pooled(Look& /*look*/) override {
    const auto [pattern, squares] = trit_statistics(totals_, 1.0 / 3, "the residues of words");
    return {pattern, squares};
  }

 private:
  unsigned bits_;
  std::mutex mutex_;
  std::array<std::uint64_t, simd::trit_patterns> totals_{};
};

}  // namespace

TestPointer make_residues(spec::Spec& /*spec*/, unsigned word_bits) {
  return std::make_unique<Residues>(word_bits);
}

}  // namespace assay::generator
