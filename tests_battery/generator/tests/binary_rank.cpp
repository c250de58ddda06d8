// The rank over GF(2) of matrices filled row by row with `bits` bits of each word.
#include <fmt/format.h>

#include "src/simd/binary_algebra.hpp"
#include "src/stats/rank.hpp"
#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

// Class i is a rank i short of full. The last holds all deficits from 8, or fewer in a matrix that
// is far from square, so that each class keeps a probability that a double can hold.
class BinaryRank final : public ClassTest {
 public:
  BinaryRank(const Part& part, unsigned rows, unsigned columns, unsigned bits)
      : full_(std::min(rows, columns)),
        row_words_(divide_up(columns, 64)),
        words_(rows * row_words_) {
    std::vector<double> law(std::min(full_, 8U) + 1);
    for (unsigned deficit = 0; deficit <= std::min(full_, 16U); ++deficit) {
      law[std::min<std::size_t>(deficit, law.size() - 1)] += std::exp(stats::log_rank_mass(
          static_cast<int>(rows), static_cast<int>(columns), static_cast<int>(full_ - deficit)));
    }
    describe(part.fields(bits, std::min(columns, 64U) / bits), std::move(law),
             {static_cast<double>(words_), 0});
  }

  [[nodiscard]] Plan plan() const override {
    Plan plan = ClassTest::plan();
    plan.least = words_;
    plan.most = std::max<std::uint64_t>(words_, 1 << 15);
    return plan;
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    for (std::size_t i = 0; i < n; ++i) {
      const unsigned rank = simd::binary_rank(values.subspan(i * words_, words_), row_words_);
      ++counts[std::min<std::size_t>(full_ - rank, counts.size() - 1)];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    const bool rest = index + 1 == probabilities().size() && index < full_;
    return fmt::format("rank {}{}", full_ - index, rest ? " or less" : "");
  }

  unsigned full_;
  std::size_t row_words_;
  std::size_t words_;
};

}  // namespace

TestPointer make_binary_rank(spec::Spec& spec, unsigned word_bits) {
  const unsigned rows = spec.small("rows", 32, 2, 16384);
  const unsigned columns = spec.small("columns", rows, 2, 16384);
  if (columns > 64 && columns % 64 != 0) {
    spec.refuse("columns must be at most 64, or a multiple of 64");
  }
  if (std::max(rows, columns) - std::min(rows, columns) > 64) {
    spec.refuse("rows and columns must differ by at most 64, or the rank is always full");
  }
  const unsigned width = std::min(columns, 64U);
  unsigned usual = std::min(width, word_bits);
  while (width % usual != 0) {
    --usual;
  }
  const unsigned bits = spec.small("bits", usual, 1, 64);
  if (width % bits != 0) {
    spec.refuse(fmt::format("bits must divide {}", width));
  }
  return std::make_unique<BinaryRank>(Part(spec, word_bits), rows, columns, bits);
}

}  // namespace assay::generator
