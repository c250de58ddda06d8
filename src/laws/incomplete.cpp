// Boost.Math's series and fractions take about sqrt(a) steps, so above 1e6 the first term of
// Temme's uniform expansion takes over. Its relative error is of order a^-1.5, in the tails too.
#include "src/laws/incomplete.hpp"

#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <boost/math/special_functions/beta.hpp>
#include <boost/math/special_functions/gamma.hpp>
#include <numbers>
#include "src/stats/continuous.hpp"

namespace assay::laws {
namespace {

namespace policies = boost::math::policies;
using Quiet = policies::policy<policies::overflow_error<policies::ignore_error>>;

constexpr Wide large = 1e6;

// (2 (t - log(1 + t)) / t² - 1) / t, for |t| below 0.05.
double skew_series(double t) {
  double sum = 0;
  for (int k = 16; k >= 3; --k) {
    sum = 2.0 / k - t * sum;
  }
  return -sum;
}

// F = Φ(w) + φ(w) (1/w - 1/u), where u is the standardised distance from the mean and w = u h the
// signed root of the deviance. `share` is a / (a + b), and 0 for the gamma law.
Split uniform_expansion(double u, double a, double b, double share) {
  if (std::abs(u) > 45) {
    return u > 0 ? Split{1, 0} : Split{0, 1};
  }
  const double first = std::sqrt((1 - share) / a);
  const double second = std::sqrt(share / b);
  const double slope =
      (1 - share) * first * skew_series(u * first) - share * second * skew_series(-u * second);
  const double h = std::sqrt(1 + u * slope);
  const double w = u * h;
  const double shift = -slope / (h * (1 + h)) * normal_density(w);
  const Split normal = normal_split(w);
  return {std::max(0.0, normal.lower + shift), std::max(0.0, normal.upper - shift)};
}

template <class Lower, class Upper>
Split from_smaller_side(Lower lower, Upper upper) {
  const Wide below = lower();
  return {static_cast<double>(below), static_cast<double>(below < 0.99L ? 1 - below : upper())};
}

}  // namespace

Split gamma_split(Wide shape, Wide x) {
  if (x <= 0 || x > 1e4L + 2 * shape) {
    return x <= 0 ? Split{0, 1} : Split{1, 0};
  }
  if (shape >= large) {
    return uniform_expansion(static_cast<double>((x - shape) / std::sqrt(shape)),
                             static_cast<double>(shape), 1, 0);
  }
  if (shape > 1000 && x < shape / 10) {
    return {0, 1};
  }
  return from_smaller_side([=] { return boost::math::gamma_p(shape, x, Quiet{}); },
                           [=] { return boost::math::gamma_q(shape, x, Quiet{}); });
}

Split beta_split(Wide a, Wide b, Wide x, Wide y) {
  if (x <= 0 || y <= 0) {
    return x <= 0 ? Split{0, 1} : Split{1, 0};
  }
  if (x > y) {
    return mirrored(beta_split(b, a, y, x));
  }
  if (std::min(a, b) >= large) {
    const Wide total = a + b;
    return uniform_expansion(static_cast<double>((x * total - a) / std::sqrt(a * b / total)),
                             static_cast<double>(a), static_cast<double>(b),
                             static_cast<double>(a / total));
  }
  // -log(1 - X) is gamma to within a^1.5 / b², where powers of a rounded 1 - x would go wrong.
  if (b >= 1000 * large) {
    return gamma_split(a, -(b + (a - 1) / 2) * std::log1p(-x));
  }
  if (a >= 1000 * large) {
    return {0, 1};
  }
  return from_smaller_side([=] { return boost::math::ibeta(a, b, x, Quiet{}); },
                           [=] { return boost::math::ibetac(a, b, x, Quiet{}); });
}

Split noncentral_split(double degrees, double centre, double x) {
  const double mean = degrees + centre;
  const double variance = 2 * (degrees + 2 * centre);
  const double distance = std::sqrt(x) - std::sqrt(mean);
  if (std::abs(distance) > 30) {
    return distance < 0 ? Split{0, 1} : Split{1, 0};
  }
  if (x * (1 + centre) < 1e-12) {
    // The first term of the series. Few degrees leave most of the mass this near to zero.
    const double log_p =
        degrees / 2 * std::log(x / 2) - centre / 2 - stats::log_gamma(degrees / 2 + 1);
    return {std::exp(log_p), -std::expm1(log_p)};
  }
  if (mean > 1e4) {
    // Sankaran's power is normal to about 1 / mean^1.5, where the series is slow.
    const double h = 1 - 8 * mean * (degrees + 3 * centre) / (3 * variance * variance);
    const double p = variance / (2 * mean * mean);
    const double m = (h - 1) * (1 - 3 * h);
    return normal_split((std::pow(x / mean, h) - 1 - h * p * (h - 1 - (2 - h) * m * p / 2)) /
                        (h * std::sqrt(2 * p) * (1 + m * p / 2)));
  }
  const boost::math::non_central_chi_squared_distribution<
      double, policies::policy<policies::promote_double<false>, policies::digits10<10>>>
      law(degrees, centre);
  const double tail = x < mean ? cdf(law, x) : cdf(complement(law, x));
  return x < mean ? Split{tail, 1 - tail} : Split{1 - tail, tail};
}

}  // namespace assay::laws
