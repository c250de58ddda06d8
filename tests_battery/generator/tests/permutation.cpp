// The ordering of a few consecutive values: each has probability 1/length!.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class Permutation final : public ClassTest {
 public:
  // With 23 bits or more, ties move no class by more than 2 parts in a million.
  Permutation(const Part& part, unsigned length) : length_(length) {
    std::size_t orders = 1;
    for (unsigned i = 2; i <= length; ++i) {
      orders *= i;
    }
    describe_equal(part.fractions(part.resolution(23)), orders, length);
  }

 private:
  // The class is the Lehmer code: digit i counts the later values that are smaller than value i.
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    const std::size_t length = length_;
    for (std::size_t start = 0; start < n * length; start += length) {
      std::size_t code = 0;
      for (std::size_t i = 0; i + 1 < length; ++i) {
        code *= length - i;
        for (std::size_t j = i + 1; j < length; ++j) {
          code += values[start + j] < values[start + i] ? 1U : 0U;
        }
      }
      ++counts[code];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    std::vector<std::size_t> ranks;
    for (std::size_t radix = 1; radix <= length_; index /= radix++) {
      for (std::size_t& later : ranks) {
        later += later > index % radix ? 1 : 0;
      }
      ranks.insert(ranks.begin(), index % radix + 1);
    }
    return fmt::format("the order {}", fmt::join(ranks, ","));
  }

  unsigned length_;
};

}  // namespace

TestPointer make_permutation(spec::Spec& spec, unsigned word_bits) {
  const unsigned length = spec.small("length", 5, 2, 8);
  return std::make_unique<Permutation>(Part(spec, word_bits), length);
}

}  // namespace assay::generator
