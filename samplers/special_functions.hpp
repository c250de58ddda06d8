// The samplers' own distribution functions, from Eigen's port of Cephes. The laws use Boost.Math,
// so a slip in one cannot hide a slip in the other.
#pragma once

namespace assay::samplers {

/// P(X <= x) and P(X > x). The smaller one keeps its digits.
struct Masses {
  double lower = 0;
  double upper = 1;

  [[nodiscard]] Masses swapped() const { return {upper, lower}; }
};

/// Up to this shape, the gamma and beta functions below are good to about ten digits.
constexpr double largest_invertible_shape = 1e4;

Masses normal_masses(double z);
double normal_quantile(const Masses& masses);

/// Gamma(shape, 1) at x.
Masses gamma_masses(double shape, double x);

/// Beta(a, b) at x.lower, which is 1 - x.upper.
Masses beta_masses(double a, double b, const Masses& x);

}  // namespace assay::samplers
