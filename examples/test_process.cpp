// Tests a simulator of geometric Brownian motion, written with and without its usual slip.
#include "assay/run/test_process.hpp"

#include <cmath>
#include <iostream>
#include <random>

int main() {
  const double mu = 0.05;
  const double sigma = 0.4;
  const assay::Process law("gbm(mu=0.05,sigma=0.4)");

  const auto test_with = [&](double log_drift) {
    const auto step = [&](assay::RandomBits& bits, double x, double /*t*/, double dt) {
      return x * std::exp(std::normal_distribution(log_drift * dt, sigma * std::sqrt(dt))(bits));
    };
    return assay::test_process_step(step, law, {.start = 100, .dt = 1.0 / 12, .steps = 24},
                                    {.count = 4000});
  };

  const assay::Result right = test_with(mu - sigma * sigma / 2);
  const assay::Result wrong = test_with(mu);
  std::cout << right.reason << '\n' << wrong.reason << ' ' << wrong.likely_cause << '\n';
  return right.passed() && wrong.verdict == assay::Verdict::fail ? 0 : 1;
}
