// The regularised incomplete gamma and beta functions, at any size of their parameters.
#pragma once

#include "src/laws/law.hpp"
#include "src/support/normal.hpp"

namespace assay::laws {

/// Its range and digits hold ratios of doubles, and 64-bit integers exactly.
using Wide = long double;

/// A bound on the absolute error of the two functions below when a parameter is above 1e6.
constexpr double large_parameter_error = 1e-10;
inline double error_at_size(double size) { return size > 1e5 ? large_parameter_error : 0; }

inline Split normal_split(double z) {
  const double tail = normal_cdf(-std::abs(z));
  return z < 0 ? Split{tail, 1 - tail} : Split{1 - tail, tail};
}

/// P(X > x) = exp(-x).
inline Split exponential_split(double x) { return {-std::expm1(-x), std::exp(-x)}; }

/// Gamma(shape, 1) at x.
Split gamma_split(Wide shape, Wide x);

/// Beta(a, b) at x, given with y = 1 - x, so that the smaller one keeps its digits.
Split beta_split(Wide a, Wide b, Wide x, Wide y);

/// Chi-square with this noncentrality, at x.
Split noncentral_split(double degrees, double centre, double x);

inline Split mirrored(const Split& split) { return {split.upper, split.lower}; }

}  // namespace assay::laws
