// Runs a built-in kernel on your own density, and tests a kernel of your own.
#include <assay/assay.hpp>
#include <assay/run/test_kernel.hpp>
#include <cmath>
#include <iostream>
#include <random>
#include <span>
#include <vector>

int main() {
  const assay::Target target{
      .log_density = [](std::span<const double> x) { return std::log(x[0]) - x[0]; },
      .support = {{.low = 0}},
      .name = "Gamma(2, 1)"};

  assay::Kernel slice("slice(width=2)", target);
  std::mt19937 engine(42);
  std::vector<double> state{1.0};
  double sum = 0;
  for (int step = 0; step < 10'000; ++step) {
    slice(state, engine);
    sum += state[0];
  }
  std::cout << "The chain's mean is " << sum / 10'000 << ".\n\n";

  // Metropolis-Hastings with a log-normal step, with and without its Hastings ratio.
  const auto test = [&](bool hastings) {
    const auto step = [&](std::span<double> x, assay::RandomBits& bits) {
      const std::vector<double> y{x[0] * std::exp(std::normal_distribution<double>()(bits))};
      const double log_ratio =
          target.log_density(y) - target.log_density(x) + (hastings ? std::log(y[0] / x[0]) : 0);
      x[0] = std::log(bits.uniform()) < log_ratio ? y[0] : x[0];
    };
    const assay::Result result = assay::test_kernel(
        step, target, {.battery = "quick"}, {.name = "log-normal step", .reversible = true});
    std::cout << result << '\n';
    return result.verdict;
  };
  return test(true) == assay::Verdict::pass && test(false) == assay::Verdict::fail ? 0 : 1;
}
