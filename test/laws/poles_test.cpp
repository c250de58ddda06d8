// Densities with poles where doubles are coarse.
#include <cmath>

#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("a density may have a power's pole at any end") {
  const Law exact("beta(a=0.1,b=0.1)");
  for (const double low : {0.0, -1.0, 2.0}) {
    const Law given = Law::from_pdf(
        [low](double x) { return std::pow((x - low) * (low + 1 - x), -0.9); }, {low, low + 1});
    for (const double x : {0x1p-40, 0x1p-20, 0.25, 0.5, 1 - 0x1p-26, 1 - 0x1p-50}) {
      CAPTURE(low, x);
      CHECK(std::abs(given.cdf(low + x) - exact.cdf(x)) < 1e-7);
      CHECK(std::abs(given.upper_tail(low + x) - exact.upper_tail(x)) < 1e-7);
    }
  }
}

TEST_CASE("a pole that is no integrable power is refused, with advice") {
  CHECK_THAT(error_of([] { Law::from_pdf([](double x) { return 1 / (1 - x); }, {0, 1}); }),
             has("no finite total"));
  CHECK_THAT(error_of([] {
               Law::from_pdf([](double x) { return -std::log(1 - x) * std::pow(1 - x, -0.9); },
                             {0, 1});
             }),
             has("--cdf"));
}

}  // namespace assay::testing
