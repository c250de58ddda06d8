// Values that lie on a grid coarser than their type's, such as k / 2^32 or widened floats.
#include <fmt/format.h>

#include <cmath>

#include "src/stats/discrete.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/sampler/value_tests.hpp"

namespace assay::sampler {

const judge::Test granularity_test{
    "granularity", "The values lie on a coarser grid than their type allows.",
    "The share of the first 65,536 values that are multiples of a power of two several "
    "times their resolution, against a binomial bound."};

namespace {

// Each cell has a power of two whose multiples may hold a quarter of its mass at the most.
class Granularity final : public ValueTest {
 public:
  explicit Granularity(const uniforms::Partition& partition) : grids_(partition.cells()) {
    const std::vector<double> heaviest = heaviest_values(partition);
    for (std::size_t cell = 0; cell < grids_.size(); ++cell) {
      const double width = partition.edge_value(cell + 1) - partition.edge_value(cell);
      const double share = heaviest[cell] / partition.mass(cell);
      if (share < 1.0 / 64 && width > 0 && std::isfinite(width)) {
        grids_[cell] = std::exp2(std::ceil(std::log2(5 * share * width)));
      }
    }
  }

  void add(const Batch& batch) override {
    for (std::size_t i = 0; i < batch.values.size() && tried_ < enough; ++i) {
      if (const double grid = grids_[batch.cells[i]]; grid > 0) {
        const double steps = batch.values[i] / grid;
        ++tried_;
        round_ += steps == std::floor(steps) ? 1U : 0U;
      }
    }
  }

  void look(const uniforms::CellCounts& /*cells*/, std::vector<Outcome>& outcomes) const override {
    if (tried_ > 0) {
      const auto round = static_cast<double>(round_);
      outcomes.push_back(granularity_test.outcome(
          "pooled", round,
          stats::binomial_tails(static_cast<double>(tried_), 0.25, round).inclusive().log_upper,
          fmt::format("{} of {} draws end in more zero bits than their resolution explains",
                      grouped(round_), grouped(tried_))));
    }
  }

 private:
  static constexpr std::uint64_t enough = 1 << 16;

  std::vector<double> grids_;
  std::uint64_t tried_ = 0;
  std::uint64_t round_ = 0;
};

}  // namespace

std::unique_ptr<ValueTest> make_granularity(const uniforms::Partition& partition) {
  return !partition.law().discrete() && !partition.resolution().stored.printed()
             ? std::make_unique<Granularity>(partition)
             : nullptr;
}

}  // namespace assay::sampler
