#include "src/spec/special_functions.hpp"

#include <algorithm>
#include <boost/math/special_functions/bessel.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <cmath>
#include <limits>
#include <numbers>
#include <utility>

namespace assay::spec {
namespace {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

namespace policies = boost::math::policies;
using Quiet = policies::policy<policies::domain_error<policies::ignore_error>,
                               policies::pole_error<policies::ignore_error>,
                               policies::overflow_error<policies::ignore_error>>;

// Boost throws where a series does not converge.
template <class Function>
double or_undefined(const Function& function) {
  try {
    return function();
  } catch (const std::exception&) {
    return undefined;
  }
}

// Where the beta function itself is in range, its logarithm has no terms that cancel.
long double wide_log_beta(long double a, long double b) {
  if (a <= 0 || b <= 0 || !std::isfinite(a + b)) {
    return undefined;
  }
  if (const long double value = boost::math::beta(a, b, Quiet()); std::isnormal(value)) {
    return std::log(value);
  }
  int sign = 0;
  return lgammal_r(a, &sign) + lgammal_r(b, &sign) - lgammal_r(a + b, &sign);
}

bool is_whole(long double x) { return x == std::floor(x); }

// The logarithm of |choose(n, k)|, and its sign. choose(n, k) = 1 / ((n + 1) B(k + 1, n - k + 1)),
// and for a whole k it is (-1)^k choose(k - n - 1, k).
std::pair<long double, int> signed_log_choose(long double n, long double k) {
  if (k < 0 || (k > n && is_whole(n))) {
    return {-HUGE_VALL, 1};
  }
  if (k == 0) {
    return {0, 1};
  }
  if (n - k > -1) {
    return {-std::log1p(n) - wide_log_beta(k + 1, n - k + 1), 1};
  }
  if (!is_whole(k)) {
    return {undefined, 1};
  }
  // Of the factors n, n - 1, ..., n - k + 1, those after the first ceil(n) are negative.
  const int sign = std::fmod(k - std::max(0.0L, std::ceil(n)), 2) == 0 ? 1 : -1;
  if (n < 0) {
    return {-std::log(k - n) - wide_log_beta(k + 1, -n), sign};
  }
  const long double sine =
      std::abs(std::sin(std::numbers::pi_v<long double> * (n - std::round(n))));
  return {std::log(sine / std::numbers::pi_v<long double>) + wide_log_beta(n + 1, k - n), sign};
}

// Boost's recurrences take as many steps as the order is large. Where the first term of the series,
// times e^|x|, underflows, I and J are 0 and K and Y overflow.
template <class Function>
double bessel(double order, double x, double at_high_order, const Function& function) {
  const double size = std::abs(order);
  if (size > 100 && (order > 0 || is_whole(order)) &&
      size * std::log(std::abs(x) / 2) - log_gamma(size + 1) + std::abs(x) < -800) {
    return at_high_order;
  }
  return size < 1e6 && !std::isnan(x) ? or_undefined(function) : undefined;
}

}  // namespace

double log_gamma(double x) {
  int sign = 0;
  return lgamma_r(x, &sign);
}

double beta(double a, double b) { return static_cast<double>(std::exp(wide_log_beta(a, b))); }

double log_beta(double a, double b) { return static_cast<double>(wide_log_beta(a, b)); }

double choose(double n, double k) {
  const auto [logarithm, sign] = signed_log_choose(n, k);
  const long double size = std::exp(logarithm);
  return sign * static_cast<double>(is_whole(n) && is_whole(k) ? std::round(size) : size);
}

double log_choose(double n, double k) {
  const auto [logarithm, sign] = signed_log_choose(n, k);
  return sign > 0 ? static_cast<double>(logarithm) : undefined;
}

double gamma_below(double a, double x) {
  return x == HUGE_VAL ? 1 : or_undefined([=] { return boost::math::gamma_p(a, x, Quiet()); });
}

double gamma_above(double a, double x) {
  return x == HUGE_VAL ? 0 : or_undefined([=] { return boost::math::gamma_q(a, x, Quiet()); });
}

double beta_below(double a, double b, double x) {
  return std::isfinite(a + b + x)
             ? or_undefined([=] { return boost::math::ibeta(a, b, x, Quiet()); })
             : undefined;
}

double bessel_i(double order, double x) {
  return bessel(order, x, 0, [=] { return boost::math::cyl_bessel_i(order, x, Quiet()); });
}

double bessel_j(double order, double x) {
  return bessel(order, x, 0, [=] { return boost::math::cyl_bessel_j(order, x, Quiet()); });
}

double bessel_k(double order, double x) {
  return bessel(order, x, HUGE_VAL, [=] { return boost::math::cyl_bessel_k(order, x, Quiet()); });
}

double bessel_y(double order, double x) {
  return bessel(order, x, -HUGE_VAL, [=] { return boost::math::cyl_neumann(order, x, Quiet()); });
}

}  // namespace assay::spec
