// Too few equal integers, as when batches are drawn without replacement.
//
// Given how many draws fall in a range of w integers, their repeats are stochastically fewest if
// the law is flat there. They are then a sum of independent Bernoulli variables, so Chernoff's
// bound for a Poisson count holds, for independent draws of any law and at any rounding.
#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <unordered_map>

#include "src/stats/multinomial.hpp"
#include "src/stats/tails.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/sampler/table.hpp"
#include "tests_battery/sampler/value_tests.hpp"

namespace assay::sampler {
namespace {

constexpr std::uint32_t watched_draws = 1 << 18;
constexpr std::uint32_t no_range = ~0U;

/// Ranges of at least 32 integers in which the law is nearly flat. Others would only add noise.
struct FlatRanges {
  explicit FlatRanges(const uniforms::Partition& partition) : of_cell(partition.cells(), no_range) {
    double width = 0;
    double least = laws::infinity;
    double most = 0;
    // The outermost cells have no end.
    for (std::size_t first = 1, cell = 1; cell + 1 < partition.cells(); ++cell) {
      const auto own =
          static_cast<double>(static_cast<std::uint64_t>(partition.edge(cell + 1).key) -
                              static_cast<std::uint64_t>(partition.edge(cell).key));
      width += own;
      least = std::min(least, partition.mass(cell) / own);
      most = std::max(most, partition.mass(cell) / own);
      const bool flat = most <= 1.25 * least;
      if (flat && width >= 32) {
        std::ranges::fill(std::span(of_cell).subspan(first, cell + 1 - first),
                          static_cast<std::uint32_t>(widths.size()));
        widths.push_back(width);
        tie_chance += std::pow(partition.mass(first, cell + 1), 2) / width;
      }
      if (!flat || width >= 32) {
        first = cell + 1;
        width = most = 0;
        least = laws::infinity;
      }
    }
  }

  std::vector<std::uint32_t> of_cell;
  std::vector<double> widths;
  /// That two draws are equal and lie in these ranges.
  double tie_chance = 0;
};

class MissingTies final : public ValueTest {
 public:
  explicit MissingTies(FlatRanges ranges) : ranges_(std::move(ranges)) {
    for (const std::uint32_t size : {16U, 128U, 1024U, 16384U, watched_draws}) {
      blocks_.push_back({size, std::vector<Cover>(ranges_.widths.size())});
    }
  }

  void add(const Batch& batch) override {
    for (std::size_t i = 0; i < batch.keys.size() && count_ < watched_draws; ++i, ++count_) {
      if (const std::uint32_t range = ranges_.of_cell[batch.cells[i]]; range != no_range) {
        add_draw(batch.keys[i], range);
      }
    }
  }

  void look(const uniforms::CellCounts& /*cells*/, std::vector<Outcome>& outcomes) const override {
    stats::Worst<const Blocks*> scan;
    for (const Blocks& blocks : blocks_) {
      scan.offer(blocks.log_p(), &blocks);
    }
    const Blocks& worst = **scan;
    outcomes.push_back(ties_test.outcome(
        "too few", worst.repeats, scan.log_p(),
        fmt::format("within blocks of {} draws, {:.0f} repeat an earlier value, where independent "
                    "draws give at least {:.0f}{}",
                    grouped(std::min(worst.size, count_)), worst.repeats, worst.expected,
                    worst.log_p() < -7 ? "; were they drawn without replacement?" : "")));
  }

 private:
  /// The share of a range that flat draws would have covered in a block, on average.
  struct Cover {
    std::uint32_t block = 0;
    double share = 0;
  };

  struct Blocks {
    std::uint32_t size = 0;
    std::vector<Cover> covers;
    double repeats = 0;
    double expected = 0;

    [[nodiscard]] double log_p() const {
      return repeats < expected ? -stats::class_deviance(repeats, expected) / 2 : 0;
    }
  };

  void add_draw(std::int64_t key, std::uint32_t range) {
    const auto [last, is_new] = last_seen_.try_emplace(key, count_);
    for (Blocks& blocks : blocks_) {
      const std::uint32_t block = count_ / blocks.size;
      Cover& cover = blocks.covers[range];
      const double share = cover.block == block ? cover.share : 0;
      blocks.expected += share;
      blocks.repeats += !is_new && last->second / blocks.size == block ? 1 : 0;
      cover = {block, share + (1 - share) / ranges_.widths[range]};
    }
    last->second = count_;
  }

  FlatRanges ranges_;
  std::vector<Blocks> blocks_;
  std::unordered_map<std::int64_t, std::uint32_t> last_seen_;
  std::uint32_t count_ = 0;
};

}  // namespace

std::unique_ptr<ValueTest> make_missing_ties(const uniforms::Partition& partition) {
  if (!partition.law().discrete()) {
    return nullptr;
  }
  FlatRanges ranges(partition);
  const double expected = ranges.tie_chance * watched_draws * watched_draws / 2;
  return expected >= 10 ? std::make_unique<MissingTies>(std::move(ranges)) : nullptr;
}

}  // namespace assay::sampler
