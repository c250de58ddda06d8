// Combinatorial laws against counting every case.
#include <numeric>
#include <set>

#include "src/stats/linear_complexity.hpp"
#include "src/stats/occupancy.hpp"
#include "src/stats/rank.hpp"
#include "test/catch.hpp"
#include "test/plain.hpp"

namespace assay::stats {
namespace {

using testing::law_by_enumeration;
using Tuple = std::vector<std::uint64_t>;

std::size_t distinct(const Tuple& tuple) { return std::set(tuple.begin(), tuple.end()).size(); }

}  // namespace

TEST_CASE("occupied urns and collisions") {
  const auto exact = law_by_enumeration(6, 7, distinct);
  for (std::size_t occupied = 1; occupied <= 6; ++occupied) {
    CHECK(occupied_law(7, 6)[occupied] == Approx(exact[occupied]).epsilon(1e-10));
    CHECK(std::exp(collision_tails(7, 6, 7 - occupied).log_at) ==
          Approx(exact[occupied]).epsilon(1e-10));
  }
  CHECK(std::exp(collision_tails(7, 6, 4).log_above) == Approx(exact[1] + exact[2]).epsilon(1e-10));
}

TEST_CASE("collision moments against mpmath") {
  for (const auto& [balls, urns, mean, variance] :
       std::vector<std::array<double, 4>>{{16384, 0x1p20, 127.3282379998, 124.7032050048},
                                          {262144, 0x1p32, 7.999806726351, 7.999155730007},
                                          {0x1p20, 0x1p64, 2.980229396599e-8, 2.980229396598e-8},
                                          {3000, 2000, 1446.092948268, 197.3256580124},
                                          {3000, 0x1p26, 0.06703187543992, 0.06702788181248}}) {
    const CountMoments moments = collision_moments(balls, urns);
    CHECK(moments.mean == Approx(mean).epsilon(1e-11));
    CHECK(moments.mean * (1 - moments.shortfall) == Approx(variance).epsilon(1e-7));
  }
}

TEST_CASE("the approximate collision laws against the exact one") {
  const CountMoments moments = collision_moments(1024, 16384);
  for (std::uint64_t count = 0; count <= 100; ++count) {
    const Tails exact = collision_tails(1024, 16384, count).inclusive();
    const auto real = static_cast<double>(count);
    CHECK(std::exp(count_tails(moments, real).inclusive().log_lower) ==
          Approx(std::exp(exact.log_lower)).margin(3e-4));
    if (std::abs(real - moments.mean) > 1) {  // The pooled law is conservative, down to 1e-25.
      CHECK(poisson_tails(moments.mean, real).inclusive().log_two_sided() >= exact.log_two_sided());
    }
  }
}

TEST_CASE("coupon collecting") {
  const auto exact = law_by_enumeration(3, 9, [](Tuple tuple) {
    std::size_t length = 10;
    for (; distinct(tuple) == 3; tuple.pop_back()) {
      length = tuple.size();
    }
    return length;
  });
  const std::vector<double> law = coupon_law(3, 10);
  REQUIRE(law.size() == 8);
  for (std::size_t t = 3; t <= 10; ++t) {
    CHECK(law[t - 3] == Approx(exact[t]).epsilon(1e-10));
  }
  // P(T > t) = 3 (2/3)^t - 3 (1/3)^t.
  CHECK(coupon_law(3, 201).back() == Approx(3 * std::pow(2.0 / 3, 200)).epsilon(1e-10));
}

TEST_CASE("ranks of binary matrices") {
  const auto exact =
      law_by_enumeration(32, 3, [](const Tuple& rows) { return testing::plain_rank(rows, 1); });
  for (std::size_t rank = 0; rank <= 3; ++rank) {
    CHECK(std::exp(log_rank_mass(3, 5, static_cast<int>(rank))) ==
          Approx(exact[rank]).epsilon(1e-10));
  }
  CHECK(std::exp(log_rank_mass(32, 32, 32)) == Approx(0.2887881).epsilon(1e-6));
  CHECK(std::exp(log_rank_mass(32, 32, 31)) == Approx(0.5775762).epsilon(1e-6));
  CHECK(log_rank_mass(100, 100, 0) == Approx(-10000 * std::numbers::ln2));
}

TEST_CASE("linear complexity") {
  for (const std::size_t n : {11U, 12U}) {
    const auto exact = law_by_enumeration(2, n, testing::plain_linear_complexity);
    double below = 0;
    for (std::size_t degree = 0; degree <= n; below += exact[degree++]) {
      const DiscreteTails tails =
          linear_complexity_tails(static_cast<std::int64_t>(n), static_cast<std::int64_t>(degree));
      CHECK(std::exp(tails.log_at) == Approx(exact[degree]).epsilon(1e-10));
      CHECK(std::exp(tails.log_below) == Approx(below).epsilon(1e-10));
      CHECK(std::exp(tails.log_above) == Approx(1 - below - exact[degree]).margin(1e-14));
    }
  }
}

TEST_CASE("birthday spacings against Knuth's exact values") {
  constexpr double second_order = 4.0 / (512 * 512);  // The plain Poisson law is off by 1e-3.
  const CountMoments moments = spacing_repeat_moments(512, 0x1p25);
  CHECK(std::exp(count_tails(moments, 0).log_at) == Approx(0.368801577).margin(second_order));
  CHECK(std::exp(count_tails(moments, 1).log_at) == Approx(0.369035243).margin(second_order));
  CHECK(std::exp(count_tails(moments, 2).log_at) == Approx(0.183471182).margin(second_order));
  CHECK(std::exp(count_tails(moments, 2).log_above) == Approx(0.078691997).margin(second_order));
}

TEST_CASE("birthday spacings against the exact law, far tail included") {
  // Distinct days cut the year into a uniform composition of m. Choosing its distinct sizes in turn
  // gives the weight of each (sum, parts, sizes), as 1/Π multiplicity!.
  constexpr std::size_t points = 10;
  constexpr std::size_t days = 3200;
  using Table = std::vector<std::array<std::array<double, points + 1>, points + 1>>;
  Table weight(days + 1);
  weight[0][0][0] = 1;
  for (std::size_t size = 1; size <= days; ++size) {
    for (std::size_t sum = days; sum >= size; --sum) {
      double share = 1;
      for (std::size_t times = 1; times <= points && times * size <= sum; ++times) {
        share /= static_cast<double>(times);
        for (std::size_t parts = times; parts <= points; ++parts) {
          for (std::size_t sizes = 1; sizes <= parts; ++sizes) {
            weight[sum][parts][sizes] +=
                share * weight[sum - times * size][parts - times][sizes - 1];
          }
        }
      }
    }
  }
  std::array<double, points> law{};
  for (std::size_t parts = 1; parts <= points; ++parts) {  // Shared days add spacings of 0.
    const auto& by_sizes = weight[days][parts];
    const double scale =
        occupied_law(points, days)[parts] / std::reduce(by_sizes.begin(), by_sizes.end());
    for (std::size_t sizes = 1; sizes <= parts; ++sizes) {
      law[points - sizes - (parts < points ? 1 : 0)] += scale * by_sizes[sizes];
    }
  }
  const CountMoments moments = spacing_repeat_moments(points, days);
  double mean = 0;
  double at_least = 0;
  for (std::size_t repeats = points - 1; repeats > 0; --repeats) {
    mean += at_least += law[repeats];
    if (repeats > 1) {  // The pooled law is conservative.
      CHECK(std::log(at_least) <=
            poisson_tails(moments.mean, static_cast<double>(repeats)).inclusive().log_upper);
    }
  }
  CHECK(moments.mean == Approx(mean).epsilon(1e-4));
}

}  // namespace assay::stats
