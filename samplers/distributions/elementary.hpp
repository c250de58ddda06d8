// Small exact pieces that several samplers share.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <limits>

#include "assay/samplers/variates.hpp"
#include "samplers/special_functions.hpp"

namespace assay::samplers {

constexpr double unbounded = std::numeric_limits<double>::infinity();

/// For loops whose acceptance rate may be as low as `least_acceptance`, or is up to the user.
constexpr int most_slow_trials = 1'000'000;
constexpr double least_acceptance = 1e-3;

/// A uniform and its complement from one word. Either reaches down to 2^-65.
inline Masses uniform_masses(RandomBits bits) {
  const std::uint64_t word = bits();
  const bool high = (word >> 63) != 0;
  const double smaller =
      (static_cast<double>(static_cast<std::int64_t>(high ? ~word : word)) + 0.5) * 0x1p-64;
  return high ? Masses{1 - smaller, smaller} : Masses{smaller, 1 - smaller};
}

/// True with probability exactly p: it reads as many bits of a uniform as the comparison needs.
inline bool chance(RandomBits bits, double p) {
  while (p > 0 && p < 1) {  // A double runs out of bits within 17 words.
    const double scaled = p * 0x1p64;
    const auto digit = static_cast<std::uint64_t>(scaled);
    if (const std::uint64_t word = bits(); word != digit) {
      return word < digit;
    }
    p = scaled - static_cast<double>(digit);
  }
  return p >= 1;
}

inline double random_sign(RandomBits bits) { return (bits() >> 63) != 0 ? 1 : -1; }

/// -log(masses.upper), which is Exp(1) for uniform masses.
inline double hazard_of(const Masses& masses) {
  return masses.lower < 0.5 ? -std::log1p(-masses.lower) : -std::log(masses.upper);
}

inline Masses masses_of_hazard(double hazard) { return {-std::expm1(-hazard), std::exp(-hazard)}; }

/// P(a < X <= b) from the masses at a and b, by the side that cancels least.
inline double mass_within(const Masses& a, const Masses& b) {
  return std::max(0.0, a.lower < 0.5 ? b.lower - a.lower : a.upper - b.upper);
}

/// The ranges of parameters make overflow rarer than 1e-20, but a contrived source can reach it.
inline double kept_finite(double x) {
  return std::clamp(x, std::numeric_limits<double>::lowest(), std::numeric_limits<double>::max());
}

/// scale * exp(x), also where exp(x) alone would underflow or overflow.
inline double scaled_exp(double scale, double x) {
  return kept_finite(std::abs(x) < 700 ? scale * std::exp(x) : std::exp(x + std::log(scale)));
}

/// factor * exp(exponent), for gamma draws that are far too small for a double.
struct Tiny {
  double factor = 1;
  double exponent = 0;

  [[nodiscard]] double times(double scale) const {
    return exponent == 0 ? factor * scale : scaled_exp(factor * scale, exponent);
  }
  Tiny operator/(const Tiny& other) const {
    return {factor / other.factor, exponent - other.exponent};
  }
};

/// Gamma(shape, 1). Below shape 1 it is Gamma(shape + 1) times U^(1/shape).
inline Tiny tiny_gamma(RandomBits bits, double shape) {
  const double factor = standard_gamma(bits, shape < 1 ? shape + 1 : shape);
  return {factor, shape < 1 ? -standard_exponential(bits) / shape : 0};
}

/// sqrt(df / ChiSquare(df)), by which a normal becomes a t.
inline double student_stretch(RandomBits bits, double df) {
  const Tiny gamma = tiny_gamma(bits, df / 2);
  return Tiny{std::sqrt(df / 2 / gamma.factor), -gamma.exponent / 2}.times(1);
}

/// Beta(a, b) and its complement, as shares of two gammas.
inline Masses beta_shares(RandomBits bits, double a, double b) {
  const Tiny first = tiny_gamma(bits, a);
  const Tiny second = tiny_gamma(bits, b);
  const double odds = (first / second).times(1);
  const double ratio = odds <= 1 ? odds : (second / first).times(1);
  const double smaller = ratio / (1 + ratio);
  return odds <= 1 ? Masses{smaller, 1 - smaller} : Masses{1 - smaller, smaller};
}

}  // namespace assay::samplers
