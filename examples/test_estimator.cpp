// Tests two estimators of the mean of exp(U), one of which states a wrong error.
#include <assay/estimators/monte_carlo.hpp>
#include <assay/reports/reports.hpp>
#include <assay/run/test_estimator.hpp>
#include <cmath>
#include <iostream>
#include <numbers>
#include <vector>

int main() {
  const double truth = std::numbers::e - 1;

  // The two halves of an antithetic pair are not independent values.
  const auto careless = [](assay::RandomBits& bits) {
    std::vector<double> values;
    for (int pair = 0; pair < 100; ++pair) {
      const double u = bits.uniform();
      values.insert(values.end(), {std::exp(u), std::exp(1 - u)});
    }
    return assay::estimators::mean_of(values);
  };
  const assay::Result first = assay::test_estimator(careless, {.truth = truth, .name = "careless"});
  std::cout << first << '\n';

  // A callable that takes a size also gets its rate of convergence.
  const assay::estimators::Integral integral{1, [](auto u) { return std::exp(u[0]); }};
  const auto careful = [&](assay::RandomBits& bits, std::size_t size) {
    return assay::estimators::antithetic(integral, size, bits);
  };
  const assay::Result second = assay::test_estimator(careful, {.truth = truth, .name = "careful"});
  std::cout << second;
  return !first.passed() && second.passed() ? 0 : 1;
}
