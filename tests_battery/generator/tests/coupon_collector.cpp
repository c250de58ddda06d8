// The number of values it takes until every cell has been seen.
#include <utility>

#include "src/stats/occupancy.hpp"
#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class CouponCollector final : public ClassTest {
 public:
  CouponCollector(const Part& part, std::uint64_t cells, std::uint64_t longest)
      : cell_count_(cells), cells_(part, cells) {
    double mean = 0;  // A sum of geometric waits, one for each new cell.
    double variance = 0;
    for (std::uint64_t missing = 1; missing <= cells; ++missing) {
      const double wait = static_cast<double>(cells) / static_cast<double>(missing);
      mean += wait;
      variance += wait * (wait - 1);
    }
    describe(cells_.sampling(), stats::coupon_law(cells, longest), {mean, std::sqrt(variance)});
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    cells_.classify(values);
    const std::uint64_t cells = cell_count_;
    std::vector<std::uint32_t> last_set(cells);
    auto next = values.begin();
    for (std::uint32_t set = 1; set <= n; ++set) {
      const auto start = next;
      std::uint64_t seen = 0;
      for (; seen < cells && next != values.end(); ++next) {
        seen += std::exchange(last_set[*next], set) != set ? 1U : 0U;
      }
      if (seen < cells) {
        return;
      }
      ++counts[std::min(static_cast<std::size_t>(next - start) - cells, counts.size() - 1)];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    return "collections of length " + length_name(index, probabilities().size(), cell_count_);
  }

  std::uint64_t cell_count_;
  Cells cells_;
};

}  // namespace

TestPointer make_coupon_collector(spec::Spec& spec, unsigned word_bits) {
  const std::uint64_t cells = spec.count("cells", 16, 2, 1024);
  const auto size = static_cast<double>(cells);
  const auto usual = static_cast<std::uint64_t>(size * std::log(size * 1e4));
  const std::uint64_t longest = spec.count("longest", usual, cells + 1, 1 << 16);
  return std::make_unique<CouponCollector>(Part(spec, word_bits), cells, longest);
}

}  // namespace assay::generator
