#include "src/stats/continuous.hpp"

#include <boost/math/special_functions/erf.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include "src/support/normal.hpp"

namespace assay::stats {
namespace {

namespace policies = boost::math::policies;
using Policy = policies::policy<policies::promote_double<false>,
                                policies::overflow_error<policies::ignore_error>>;

// Below this, Boost's plain probabilities are near underflow and the logarithmic forms take over.
constexpr double log_smallest_plain = -600;

// log(x^a e^-x / Γ(a)).
double log_gamma_kernel(double shape, double x) {
  return shape * std::log(x) - x - log_gamma(shape);
}

// P(a,x) = kernel * Σ x^k / (a (a+1) ... (a+k)), for x < a.
double log_far_lower_gamma(double shape, double x) {
  double term = 1 / shape;
  double sum = term;
  for (int k = 1; term > sum * 1e-17; ++k) {
    term *= x / (shape + k);
    sum += term;
  }
  return log_gamma_kernel(shape, x) + std::log(sum);
}

// Legendre's continued fraction for Q(a,x), from the bottom up. This far out, 40 levels converge.
double log_far_upper_gamma(double shape, double x) {
  double tail = 0;
  for (int k = 40; k >= 1; --k) {
    tail = k * (shape - k) / (x - shape + 2 * k + 1 + tail);
  }
  return log_gamma_kernel(shape, x) - std::log(x - shape + 1 + tail);
}

double log_upper_normal(double z) {
  if (z < 30) {
    return std::log(normal_cdf(-z));
  }
  return log_far_upper_gamma(0.5, z * z / 2) - std::numbers::ln2;
}

}  // namespace

double log_gamma(double x) { return boost::math::lgamma(x, Policy{}); }

Tails normal_tails(double z) {
  return z > 0 ? Tails::from_upper(log_upper_normal(z)) : Tails::from_lower(log_upper_normal(-z));
}

double normal_score(const Tails& tails) {
  const double log_p = std::max(std::min(tails.log_lower, tails.log_upper), -1e100);
  const double sign = tails.log_lower < tails.log_upper ? -1 : 1;
  if (log_p > log_smallest_plain) {
    return sign * std::numbers::sqrt2 *
           boost::math::erfc_inv(std::min(1.0, 2 * std::exp(log_p)), Policy{});
  }
  // Newton's method; the slope of the log tail is -(z + 1/z) to within 2/z^3.
  double z = std::sqrt(-2 * log_p);
  for (int step = 0; step < 4; ++step) {
    z += (log_upper_normal(z) - log_p) / (z + 1 / z);
  }
  return sign * z;
}

Tails gamma_tails(double shape, double x) {
  if (x <= 0) {
    return {log_zero, 0};
  }
  const bool far = log_gamma_kernel(shape, x) < log_smallest_plain;
  if (x < shape) {
    return Tails::from_lower(far ? log_far_lower_gamma(shape, x)
                                 : std::log(boost::math::gamma_p(shape, x, Policy{})));
  }
  return Tails::from_upper(far ? log_far_upper_gamma(shape, x)
                               : std::log(boost::math::gamma_q(shape, x, Policy{})));
}

}  // namespace assay::stats
