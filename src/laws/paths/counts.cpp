#include "src/laws/paths/counts.hpp"

#include <boost/math/quadrature/gauss_kronrod.hpp>

#include "src/stats/discrete.hpp"

namespace assay::paths {

laws::Split poisson_uniform(double mean, double count, Dilution& dilution) {
  if (mean < 30 && count < mean + 3 * std::sqrt(mean) + 1) {
    double mass = std::exp(-mean);
    double below = 0;
    for (int k = 1; k <= static_cast<int>(count); ++k) {
      below += mass;
      mass *= mean / k;
    }
    const double lower = below + dilution.noise() * mass;
    return {lower, 1 - lower};
  }
  const stats::Tails tails = stats::poisson_tails(mean, count).randomised(dilution.noise());
  return {std::exp(tails.log_lower), std::exp(tails.log_upper)};
}

// The interval is mapped to a fixed one, since Boost 1.74 does not scale its error by the width.
double integral(const std::function<double(double)>& function, double from, double to,
                unsigned depth) {
  const double half = (to - from) / 2;
  const auto mapped = [&](double u) { return function(from + half * (1 + u)); };
  return half == 0 ? 0
                   : half * boost::math::quadrature::gauss_kronrod<double, 15>::integrate(
                                mapped, -1.0, 1.0, depth, 1e-8);
}

}  // namespace assay::paths
