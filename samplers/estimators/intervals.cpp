#include <fmt/format.h>

#include <boost/math/distributions/students_t.hpp>
#include <numbers>

#include "assay/error.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {
namespace {

using InDoubles = boost::math::policies::policy<boost::math::policies::promote_double<false>>;

Interval around(const Estimate& estimate, double errors) {
  return {estimate.value - errors * estimate.error, estimate.value + errors * estimate.error};
}

}  // namespace

double normal_multiplier(double level) {
  require_level(level);
  return std::numbers::sqrt2 * boost::math::erf_inv(level, InDoubles{});
}

Interval normal_interval(const Estimate& estimate, double level) {
  return around(estimate, normal_multiplier(level));
}

Interval student_interval(const Estimate& estimate, double level) {
  require_level(level);
  if (std::isnan(estimate.degrees) || estimate.degrees < 1) {
    throw Error(
        fmt::format("a t interval needs at least 1 degree of freedom, not {}", estimate.degrees));
  }
  if (std::isinf(estimate.degrees)) {
    return normal_interval(estimate, level);
  }
  const boost::math::students_t_distribution<double, InDoubles> law(estimate.degrees);
  return around(estimate, -quantile(law, (1 - level) / 2));
}

Interval chebyshev_interval(const Estimate& estimate, double level) {
  require_level(level);
  return around(estimate, 1 / std::sqrt(1 - level));
}

// The cdf of the standardised mean is within 0.4748 third_moment / sqrt(count) of the normal one.
Interval berry_esseen_interval(const Estimate& estimate, std::size_t count, double third_moment,
                               double level) {
  require_level(level);
  require_at_least("the count", count, 1);
  if (std::isnan(third_moment) || third_moment < 1 - 1e-9) {
    throw Error(
        fmt::format("a standardised third absolute moment is at least 1, not {}", third_moment));
  }
  const double raised = level + 2 * 0.4748 * third_moment / std::sqrt(static_cast<double>(count));
  const double chebyshev = 1 / std::sqrt(1 - level);
  return around(estimate, raised < 1 ? std::min(normal_multiplier(raised), chebyshev) : chebyshev);
}

}  // namespace assay::estimators
