// The number of points that land in a cell already occupied.
#include "src/simd/sort.hpp"
#include "src/stats/occupancy.hpp"
#include "tests_battery/generator/sparse_test.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class Collision final : public SparseTest {
 public:
  Collision(spec::Spec& spec, unsigned word_bits) : SparseTest(spec, word_bits, 1 << 16, 2) {
    if (places(0) < 64) {
      spec.refuse("cells^dimension must be at least 64; for fewer, use the serial test");
    }
    // Beyond the exact law's reach, two moments describe the count only while the cells are sparse.
    const Uint128 limit = std::max(std::min<Uint128>(2 * places(0), 1024), places(0) / 4);
    plan_ = read_plan(spec, 8, low_half(std::min<Uint128>(places(0) / 8, 1 << 18)),
                      low_half(std::min<Uint128>(limit, 1 << 24)));
    if (plan_.sieve_to > places(plan_.most_sieve()) / 4) {
      spec.refuse("after the sieve, points must be at most 1/4 of the cells that are left");
    }
  }

  [[nodiscard]] Plan plan() const override { return plan_; }

  std::optional<FirstStage> measure(Block& block) override {
    const std::span balls = points().join(block.values);
    if (balls.size() < 2) {
      return std::nullopt;
    }
    const Uint128 urns = places(block.sieve);
    const std::uint64_t collisions = simd::count_repeats(balls, bits_needed(urns - 1));
    const auto size = static_cast<double>(urns);
    pool().add(collisions, stats::collision_moments(static_cast<double>(balls.size()), size).mean);
    if (!block.wants_first_stage) {
      return std::nullopt;
    }
    return FirstStage{
        static_cast<double>(collisions),
        stats::collision_tails(balls.size(), size, collisions).randomised(block.noise.uniform())};
  }

  std::vector<Statistic> pooled(Look& look) override {
    return {pool().statistic(look, "collisions")};
  }

 private:
  Plan plan_;
};

}  // namespace

TestPointer make_collision(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<Collision>(spec, word_bits);
}

}  // namespace assay::generator
