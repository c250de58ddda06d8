// The misses between visits to [low, high): P(z) = p (1-p)^z.
#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class Gap final : public ClassTest {
 public:
  Gap(spec::Spec& spec, unsigned word_bits) {
    const double low = spec.real("low", 0, 0, 1);
    const double high = spec.real("high", 0.0625, 0, 1);
    if (high - low < 0x1p-12 || high - low > 0.99) {
      spec.refuse("high - low must be from 2^-12 to 0.99");
    }
    const Part part(spec, word_bits);
    // The fewest bits that hold both ends; failing that, p is that of the rounded interval.
    unsigned bits = 1;
    double cells = 2;
    for (; bits < part.resolution(23) &&
           (std::floor(low * cells) != low * cells || std::floor(high * cells) != high * cells);
         ++bits) {
      cells *= 2;
    }
    first_ = static_cast<std::uint64_t>(std::ceil(low * cells));
    width_ = static_cast<std::uint64_t>(std::ceil(high * cells)) - first_;
    const double p = static_cast<double>(width_) / cells;
    const auto usual = static_cast<std::uint64_t>(std::ceil(std::log(1e-4) / std::log1p(-p)));
    describe(part.fractions(bits), geometric_classes(p, spec.count("longest", usual, 1, 1 << 16)),
             {1 / p, std::sqrt(1 - p) / p});
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    // The visits are listed first, without a branch that could be mispredicted.
    const std::uint64_t first = first_;
    const std::uint64_t width = width_;
    std::size_t visits = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      const bool inside = values[i] - first < width;
      values[visits] = i;
      visits += inside ? 1 : 0;
    }
    std::uint64_t start = 0;
    for (const std::uint64_t visit : values.first(std::min<std::uint64_t>(visits, n))) {
      ++counts[std::min<std::uint64_t>(visit - start, counts.size() - 1)];
      start = visit + 1;
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    return "gaps of length " + length_name(index, probabilities().size(), 0);
  }

  std::uint64_t first_;
  std::uint64_t width_;
};

}  // namespace

TestPointer make_gap(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<Gap>(spec, word_bits);
}

}  // namespace assay::generator
