// The number of repeats among the circular spacings between sorted points. A lattice has few
// distinct spacings, so it shows once n³ is several times its number of points.
#include "src/simd/sort.hpp"
#include "src/stats/occupancy.hpp"
#include "tests_battery/generator/sparse_test.hpp"
#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {
namespace {

class BirthdaySpacings final : public SparseTest {
 public:
  BirthdaySpacings(spec::Spec& spec, unsigned word_bits)
      : SparseTest(spec, word_bits, Uint128{1} << 30, 2) {
    if (places(0) < 1 << 20) {
      spec.refuse("cells^dimension must be at least 2^20");
    }
    // The moments hold to first order in n²/m, which is kept under 1/32. A mean of 4 is usual.
    const auto limit = [&](unsigned sieve) {
      return static_cast<std::uint64_t>(std::sqrt(static_cast<double>(places(sieve)) / 32));
    };
    const double usual = std::min(std::cbrt(16 * static_cast<double>(places(0))) + 0.5, 0x1p20);
    plan_ = read_plan(spec, 32, static_cast<std::uint64_t>(usual), limit(0));
    if (plan_.sieve_to > limit(plan_.most_sieve())) {
      spec.refuse("after the sieve, points² must be at most 1/32 of the cells that are left");
    }
    // Points that share words are still pairwise almost independent, and there are more of them.
    if (spec.optional_small("overlap", 0, 0, 1) == 1) {
      if (!points().binary() || plan_.sampling.bits < 8) {
        spec.refuse("overlap needs a power of two from 256 as cells");
      }
      plan_.sampling.advance = plan_.sampling.stride;
      plan_.least = std::min<std::uint64_t>(1024, plan_.most);
    }
  }

  [[nodiscard]] Plan plan() const override { return plan_; }

  std::optional<FirstStage> measure(Block& block) override {
    const std::span birthdays = points().join(block.values);
    if (birthdays.size() < 16) {
      return std::nullopt;
    }
    const Uint128 days = places(block.sieve);
    const std::uint64_t repeats = simd::count_spacing_repeats(birthdays, low_half(days));
    const stats::CountMoments moments = stats::spacing_repeat_moments(
        static_cast<double>(birthdays.size()), static_cast<double>(days));
    pool().add(repeats, moments.mean);
    const auto count = static_cast<double>(repeats);
    return FirstStage{count, stats::count_tails(moments, count).randomised(block.noise.uniform())};
  }

  std::vector<Statistic> pooled(Look& look) override {
    return {pool().statistic(look, "repeated spacings")};
  }

 private:
  Plan plan_;
};

}  // namespace

TestPointer make_birthday_spacings(spec::Spec& spec, unsigned word_bits) {
  return std::make_unique<BirthdaySpacings>(spec, word_bits);
}

}  // namespace assay::generator
