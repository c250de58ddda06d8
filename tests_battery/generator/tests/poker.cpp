// The number of distinct cells in a hand of consecutive values.
#include <fmt/format.h>

#include <utility>

#include "src/stats/occupancy.hpp"
#include "tests_battery/generator/class_test.hpp"
#include "tests_battery/generator/part.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class Poker final : public ClassTest {
 public:
  Poker(const Part& part, std::uint64_t cells, unsigned hand)
      : cell_count_(cells), hand_(hand), cells_(part, cells) {
    std::vector<double> law = stats::occupied_law(hand, cells);
    law.erase(law.begin());
    describe(cells_.sampling(), std::move(law), {static_cast<double>(hand), 0});
  }

 private:
  void count(std::span<std::uint64_t> values, std::uint64_t n,
             std::span<std::uint32_t> counts) const override {
    cells_.classify(values);
    std::vector<std::uint32_t> last_hand(cell_count_);
    for (std::uint32_t hand = 1; hand <= n; ++hand) {
      std::size_t distinct = 0;
      for (const std::uint64_t cell : values.subspan(std::size_t{hand - 1} * hand_, hand_)) {
        distinct += std::exchange(last_hand[cell], hand) != hand ? 1U : 0U;
      }
      ++counts[distinct - 1];
    }
  }

  [[nodiscard]] std::string class_name(std::size_t index) const override {
    return fmt::format("hands with {} distinct value{}", index + 1, index == 0 ? "" : "s");
  }

  std::uint64_t cell_count_;
  unsigned hand_;
  Cells cells_;
};

}  // namespace

TestPointer make_poker(spec::Spec& spec, unsigned word_bits) {
  const std::uint64_t cells = spec.count("cells", 16, 2, 1 << 16);
  const unsigned hand = spec.small("hand", 16, 2, 1024);
  return std::make_unique<Poker>(Part(spec, word_bits), cells, hand);
}

}  // namespace assay::generator
