// Lengths of runs up, runs down, or runs above the median.
#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

// The value that ends a run is dropped, which makes the lengths independent, with
// P(z) = 1/z! - 1/(z+1)!. A run then takes e values on average.
class MonotoneRuns final : public ClassTest {
 public:
  MonotoneRuns(const Part& part, bool down, std::size_t longest) : flip_(down ? low_mask(64) : 0) {
    std::vector<double> law;
    double at_least = 1;
    for (std::size_t z = 1; z < longest; ++z) {
      const double longer = at_least / static_cast<double>(z + 1);
      law.push_back(at_least - longer);
      at_least = longer;
    }
    law.push_back(at_least);
    using std::numbers::e;
    describe(part.fractions(part.resolution(23)), std::move(law), {e, std::sqrt(3 * e - e * e)});
  }

 private:
  // The lengths are listed first, without a branch that could be mispredicted.
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    const std::uint64_t flip = flip_;
    std::size_t runs = 0;
    std::uint64_t length = 0;
    std::uint64_t floor = 0;
    for (const std::uint64_t raw : values) {
      const std::uint64_t value = raw ^ flip;
      const std::uint64_t goes_on = 0 - static_cast<std::uint64_t>(value >= floor);
      values[runs] = length;
      runs += 1 + goes_on;
      length = (length + 1) & goes_on;
      floor = value & goes_on;
    }
    for (const std::uint64_t run : values.first(std::min<std::uint64_t>(runs, n))) {
      ++counts[std::min<std::uint64_t>(run, counts.size()) - 1];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    return "runs of length " + length_name(index, probabilities().size(), 1);
  }

  std::uint64_t flip_;
};

// P(z) = 2^-z. A run above and the run below that precedes it take four values on average.
class MedianRuns final : public ClassTest {
 public:
  MedianRuns(const Part& part, std::size_t longest) {
    describe(part.fields(1), geometric_classes(0.5, longest - 1), {4, 2});
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    std::size_t runs = 0;
    std::uint64_t length = 0;
    for (const std::uint64_t above : values) {
      values[runs] = length;
      runs += static_cast<std::uint64_t>(length > 0) & ~above;
      length = (length + 1) & (0 - above);
    }
    for (const std::uint64_t run : values.first(std::min<std::uint64_t>(runs, n))) {
      ++counts[std::min<std::uint64_t>(run, counts.size()) - 1];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    return "runs above the median of length " + length_name(index, probabilities().size(), 1);
  }
};

}  // namespace

TestPointer make_runs(spec::Spec& spec, unsigned word_bits) {
  const std::string kind = spec.choice("kind", {"up", "down", "median"});
  const bool median = kind == "median";
  const unsigned longest = spec.small("longest", median ? 24 : 10, 2, median ? 64 : 16);
  const Part part(spec, word_bits);
  if (median) {
    return std::make_unique<MedianRuns>(part, longest);
  }
  return std::make_unique<MonotoneRuns>(part, kind == "down", longest);
}

}  // namespace assay::generator
