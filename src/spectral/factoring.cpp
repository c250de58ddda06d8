#include "src/spectral/factoring.hpp"

#include <algorithm>
#include <boost/multiprecision/miller_rabin.hpp>
#include <random>

namespace assay::spectral {
namespace {

// Pollard's rho with Brent's cycle finding. Returns a proper factor, or 1 after 2^21 steps.
Big split(const Big& n) {
  for (int increment = 1; increment < 6; ++increment) {
    Big walker = 2;
    Big factor = 1;
    // Small numbers are checked at every step, or all their factors would be met at once.
    const int batch = msb(n) < 48 ? 1 : 64;
    for (int length = 1; length <= 1 << 20 && factor == 1; length *= 2) {
      const Big anchor = walker;
      Big product = 1;
      for (int step = 1; step <= length && factor == 1; ++step) {
        walker = (walker * walker + increment) % n;
        product = product * abs(walker - anchor) % n;
        factor = step % batch == 0 || step == length ? gcd(product, n) : 1;
      }
    }
    if (factor != n) {
      return factor;
    }
  }
  return 1;
}

}  // namespace

bool is_prime(const Big& n) {
  std::mt19937 bases(static_cast<std::uint32_t>(n % 4294967291U));
  return n >= 2 && miller_rabin_test(n, 32, bases);
}

Factors prime_factors(std::vector<Big> parts) {
  Factors factors;
  while (!parts.empty()) {
    Big n = std::move(parts.back());
    parts.pop_back();
    for (int small = 2; small < 1000 && n > 1; ++small) {
      for (; n % small == 0; n /= small) {
        factors.primes.emplace_back(small);
      }
    }
    if (is_prime(n)) {
      factors.primes.push_back(n);
    } else if (n > 1) {
      const Big root = sqrt(n);
      const Big factor = root * root == n ? root : msb(n) <= 512 ? split(n) : 1;
      factors.complete = factors.complete && factor > 1;
      if (factor > 1) {
        parts.insert(parts.end(), {factor, n / factor});
      }
    }
  }
  std::ranges::sort(factors.primes);
  factors.primes.erase(std::ranges::unique(factors.primes).begin(), factors.primes.end());
  return factors;
}

}  // namespace assay::spectral
