#include "samplers/special_functions.hpp"

#include <cmath>
#include <numbers>
#include <unsupported/Eigen/SpecialFunctions>

namespace assay::samplers {

Masses normal_masses(double z) {
  const double smaller = std::erfc(std::abs(z) / std::numbers::sqrt2) / 2;
  return z < 0 ? Masses{smaller, 1 - smaller} : Masses{1 - smaller, smaller};
}

double normal_quantile(const Masses& masses) {
  return masses.lower <= masses.upper ? Eigen::numext::ndtri(masses.lower)
                                      : -Eigen::numext::ndtri(masses.upper);
}

Masses gamma_masses(double shape, double x) {
  if (x <= 0 || x > 1e300) {
    return x <= 0 ? Masses{0, 1} : Masses{1, 0};
  }
  if (x > 1 && x > shape) {
    const double upper = Eigen::numext::igammac(shape, x);
    return {1 - upper, upper};
  }
  const double lower = std::min(Eigen::numext::igamma(shape, x), 1.0);
  return {lower, 1 - lower};
}

Masses beta_masses(double a, double b, const Masses& x) {
  if (x.lower <= 0 || x.upper <= 0) {
    return x.lower <= 0 ? Masses{0, 1} : Masses{1, 0};
  }
  // Below the mean the lower tail is computed, and above it the upper, unless the argument that
  // this needs has rounded to nearly 1.
  if (x.upper > 1e-9 && (x.lower < 1e-9 || x.lower * b <= x.upper * a)) {
    const double lower = std::min(Eigen::numext::betainc(a, b, x.lower), 1.0);
    return {lower, 1 - lower};
  }
  const double upper = std::min(Eigen::numext::betainc(b, a, x.upper), 1.0);
  return {1 - upper, upper};
}

}  // namespace assay::samplers
