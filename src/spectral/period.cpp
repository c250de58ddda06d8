#include "src/spectral/period.hpp"

#include <fmt/format.h>

#include "src/spectral/factoring.hpp"

namespace assay::spectral {
namespace {

using Polynomial = std::vector<Big>;

PeriodFinding unfactored(std::string_view number) {
  return {Period::undecided, fmt::format("{} could not be factored", number)};
}

// Hull and Dobell: the period is m just if c is prime to m, every prime of m divides a - 1, and so
// does 4 if it divides m. The second holds just if m divides a high power of a - 1.
PeriodFinding mixed_period(const Big& a, const Big& c, const Big& m) {
  if (gcd(c, m) != 1) {
    return {Period::shortened, "c shares a factor with m"};
  }
  if (powm(a + m - 1, 128, m) != 0) {
    return {Period::shortened, "a prime factor of m does not divide a - 1"};
  }
  if (m % 4 == 0 && a % 4 != 1) {
    return {Period::shortened, "4 divides m but not a - 1"};
  }
  return {Period::full, fmt::format("m = {}, from every seed", m.str())};
}

// `is_one` says whether the step, raised to a power, is the identity.
template <class IsOne>
PeriodFinding order_against(const Big& longest, const Factors& factors, IsOne is_one,
                            std::string_view seeds) {
  if (!is_one(longest)) {
    return {Period::shortened, "the characteristic polynomial is reducible"};
  }
  Big order = longest;
  for (const Big& prime : factors.primes) {
    while (order % prime == 0 && is_one(order / prime)) {
      order /= prime;
    }
  }
  if (order != longest) {
    return {Period::shortened,
            fmt::format("at most {} of a possible {}", order.str(), longest.str())};
  }
  if (!factors.complete) {
    return unfactored("the longest possible period");
  }
  return {Period::full, fmt::format("{}, from every {}", longest.str(), seeds)};
}

// The longest order modulo m is Carmichael's function.
PeriodFinding multiplicative_period(const Big& a, const Big& m) {
  if (gcd(a, m) != 1) {
    return {Period::shortened, "a shares a factor with m"};
  }
  const Factors of_modulus = prime_factors({m});
  if (!of_modulus.complete) {
    return unfactored("m");
  }
  Big longest = 1;
  std::vector<Big> parts;
  for (const Big& prime : of_modulus.primes) {
    const Big power = gcd(m, powm(prime, 128, m));
    longest = lcm(longest, power / prime * (prime - 1) / (prime == 2 && power >= 8 ? 2 : 1));
    parts.insert(parts.end(), {prime, prime - 1});
  }
  return order_against(
      longest, prime_factors(parts), [&](const Big& power) { return powm(a, power, m) == 1; },
      "seed that is prime to m");
}

Polynomial multiply(const Polynomial& f, const Polynomial& g, const Recurrence& r) {
  const std::size_t order = r.a.size();
  Polynomial product(2 * order - 1);
  for (std::size_t i = 0; i < order; ++i) {
    for (std::size_t j = 0; j < order; ++j) {
      product[i + j] += f[i] * g[j];
    }
  }
  for (std::size_t i = product.size(); i-- > 0;) {
    product[i] %= r.m;
    for (std::size_t lag = 1; lag <= order && i >= order; ++lag) {
      product[i - lag] += product[i] * r.a[lag - 1];
    }
  }
  product.resize(order);
  return product;
}

// The period is m^k - 1 just if z has that order modulo the characteristic polynomial.
PeriodFinding recursive_period(const Recurrence& r) {
  if (!is_prime(r.m)) {
    return {Period::undecided, "for an order above 1, only a prime m is decided"};
  }
  // m^k - 1 is the product of the cyclotomic values, which are easier to factor one by one.
  const auto order = static_cast<unsigned>(r.a.size());
  std::vector<Big> cyclotomic(order + 1, 1);
  for (unsigned d = 1; d <= order; ++d) {
    if (order % d == 0) {
      cyclotomic[d] = pow(r.m, d) - 1;
      for (unsigned e = 1; e < d; ++e) {
        cyclotomic[d] /= d % e == 0 ? cyclotomic[e] : 1;
      }
    }
  }
  Polynomial one(order);
  Polynomial shift(order);
  one[0] = shift[1] = 1;
  const auto is_one = [&](const Big& exponent) {
    Polynomial result = one;
    for (auto bit = msb(exponent) + 1; bit-- > 0;) {
      result = multiply(result, result, r);
      result = bit_test(exponent, bit) ? multiply(result, shift, r) : result;
    }
    return result == one;
  };
  const Big longest = pow(r.m, order) - 1;
  return order_against(longest, is_one(longest) ? prime_factors(cyclotomic) : Factors{}, is_one,
                       "state but zero");
}

}  // namespace

PeriodFinding decide_period(const Recurrence& r) {
  if (r.a.size() > 1) {
    return recursive_period(r);
  }
  // With a - 1 prime to m, a shift of x removes c; for a prime m that loses only the fixed point.
  const bool shifts_away = r.a[0] != 1 && is_prime(r.m);
  if (r.c != 0 && !shifts_away) {
    return mixed_period(r.a[0], r.c, r.m);
  }
  PeriodFinding finding = multiplicative_period(r.a[0], r.m);
  if (r.c != 0 && finding.period == Period::full) {
    finding.reason = fmt::format("{}, from every seed but the fixed point", Big(r.m - 1).str());
  }
  return finding;
}

}  // namespace assay::spectral
