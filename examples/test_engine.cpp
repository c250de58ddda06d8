// Tests a standard engine, and a generator of your own.
#include <assay/assay.hpp>
#include <cstdint>
#include <iostream>
#include <random>

int main() {
  std::minstd_rand engine(42);
  const assay::Result result = assay::test_generator(engine, {.battery = "quick"});
  std::cout << result << '\n';

  // Any callable will do. This one hashes a counter.
  auto mine = [counter = std::uint64_t{0}]() mutable {
    std::uint64_t x = counter += 0x9e3779b97f4a7c15;
    for (int round = 0; round < 3; ++round) {
      x = (x ^ (x >> 32)) * 0xd6e8feb86659fd93;
    }
    return x ^ (x >> 32);
  };
  const assay::Result second =
      assay::test_generator(mine, {.battery = "quick"}, {.name = "hashed counter"});
  std::cout << second;
  return !result.passed() && second.passed() ? 0 : 1;
}
