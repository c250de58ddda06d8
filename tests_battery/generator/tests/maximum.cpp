// The largest of a few consecutive values has the cdf x^length, so that power of it is uniform.
#include <fmt/format.h>

#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class Maximum final : public ClassTest {
 public:
  // The narrowest cell is 1/(cells length) wide, and spans 2^18 values or more.
  Maximum(const Part& part, unsigned length, std::uint64_t cells)
      : length_(length), bits_(part.resolution(bits_needed(Uint128{cells} * length - 1) + 18)) {
    describe_equal(part.fractions(bits_), cells, length);
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    const double unit = std::ldexp(1.0, -static_cast<int>(bits_));
    for (std::size_t i = 0; i < n; ++i) {
      const auto largest =
          static_cast<std::int64_t>(std::ranges::max(values.subspan(i * length_, length_)));
      double square = (static_cast<double>(largest) + 0.5) * unit;
      auto cell = static_cast<double>(std::ssize(counts));
      for (unsigned rest = length_; rest > 0; rest /= 2) {
        cell *= rest % 2 == 1 ? square : 1;
        square *= square;
      }
      ++counts[std::min<std::size_t>(static_cast<std::uint32_t>(cell), counts.size() - 1)];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    const double share =
        (static_cast<double>(index) + 0.5) / static_cast<double>(probabilities().size());
    return fmt::format("maxima near {:.5g}", std::pow(share, 1.0 / length_));
  }

  unsigned length_;
  unsigned bits_;
};

}  // namespace

TestPointer make_maximum(spec::Spec& spec, unsigned word_bits) {
  const unsigned length = spec.small("length", 8, 2, 256);
  const std::uint64_t cells = spec.count("cells", 128, 2, 1 << 17);
  if (cells * length > 1 << 20) {
    spec.refuse("cells times length must be at most 2^20");
  }
  return std::make_unique<Maximum>(Part(spec, word_bits), length, cells);
}

}  // namespace assay::generator
