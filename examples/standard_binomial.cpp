// Tests the standard library's binomial sampler where 1 - p rounds. That of GCC 12 fails: its mean
// is 7.1 in place of 4.03.
#include <assay/assay.hpp>
#include <iostream>
#include <random>

int main() {
  std::mt19937_64 engine(1);
  std::binomial_distribution<std::int64_t> binomial(64279706454719456, 6.27043e-17);
  std::cout << assay::test_sampler([&] { return binomial(engine); },
                                   "binomial(n=64279706454719456,p=6.27043e-17)",
                                   {.battery = "quick"}, {.name = "std::binomial_distribution"});
}
