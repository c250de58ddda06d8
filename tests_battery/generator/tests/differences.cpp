// Differences of high order, of every step-th word. In an LCG modulo 2^k, a^step - 1 is a multiple
// of 4 step when the step is a power of two, so each differencing clears log2(4 step) more low bits
// of the state. Once none are left, only the rounding of the output remains, and the differences
// are tiny. For a sound stream they are independent and uniform, since each brings in one new word.
#include <fmt/format.h>

#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

// Class z has z leading bits equal to the sign: P(z) = 2^-(z+1).
class Differences final : public ClassTest {
 public:
  Differences(const Part& part, unsigned order) : order_(order), bits_(part.resolution(12)) {
    describe(part.fields(bits_), geometric_classes(0.5, bits_ - 1), {});
  }

  [[nodiscard]] std::uint64_t values_for(std::uint64_t n) const override { return n + order_; }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    for (std::size_t size = n + order_; size-- > n;) {
      for (std::size_t i = 0; i < size; ++i) {
        values[i] = values[i + 1] - values[i];
      }
    }
    for (const std::uint64_t value : values.first(n)) {
      const std::uint64_t sign = 0 - ((value >> (bits_ - 1)) & 1);
      ++counts[bits_ - 1 - bits_needed((value ^ sign) & low_mask(bits_))];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    return fmt::format("differences near 2^-{} of the range", index + 2);
  }

  unsigned order_;
  unsigned bits_;
};

}  // namespace

TestPointer make_differences(spec::Spec& spec, unsigned word_bits) {
  const unsigned order = spec.small("order", 2, 1, 30);
  return std::make_unique<Differences>(Part(spec, word_bits), order);
}

}  // namespace assay::generator
