// Counts of disjoint tuples of cells; the chi-square test is its case of one dimension.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

constexpr std::uint64_t most_classes = 1 << 20;

class Serial final : public ClassTest {
 public:
  Serial(const Part& part, std::uint64_t cells, unsigned dimension, std::size_t classes)
      : cells_(cells), dimension_(dimension), points_(part, cells, dimension) {
    describe_equal(points_.sampling(), classes, points_.values_per_point());
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t /*n*/,
             std::span<std::uint32_t> counts) const override {
    for (const std::uint64_t point : points_.join(values)) {
      ++counts[point];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    std::vector<std::uint64_t> cells(dimension_);
    for (auto cell = cells.rbegin(); cell != cells.rend(); ++cell, index /= cells_) {
      *cell = index % cells_;
    }
    return fmt::format("cell {}", fmt::join(cells, ","));
  }

  std::uint64_t cells_;
  unsigned dimension_;
  Points points_;
};

}  // namespace

TestPointer make_chi_square(spec::Spec& spec, unsigned word_bits) {
  const std::uint64_t cells = spec.count("cells", 256, 2, most_classes);
  return std::make_unique<Serial>(Part(spec, word_bits), cells, 1, cells);
}

TestPointer make_serial(spec::Spec& spec, unsigned word_bits) {
  const std::uint64_t cells = spec.count("cells", 16, 2, most_classes);
  const unsigned dimension = spec.small("dimension", 2, 1, 20);
  const double classes = std::pow(cells, dimension);
  if (classes > most_classes) {
    spec.refuse("cells^dimension must be at most 2^20; for more, use the collision test");
  }
  return std::make_unique<Serial>(Part(spec, word_bits), cells, dimension,
                                  static_cast<std::size_t>(std::lround(classes)));
}

}  // namespace assay::generator
