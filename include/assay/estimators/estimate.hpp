// What every Monte Carlo method takes and gives. All of them throw an Error for bad arguments.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <limits>
#include <optional>
#include <span>
#include <vector>

#include "assay/samplers/random_bits.hpp"

namespace assay {

struct Interval {
  double low = 0;
  double high = 0;
};

struct Estimate {
  double value = 0;
  /// Its standard error.
  double error = 0;
  /// The method's own confidence interval, if that is not the normal one.
  std::optional<Interval> interval{};
  /// The degrees of freedom of `error`.
  double degrees = std::numeric_limits<double>::infinity();
  /// Calls of the integrand, a pilot run's included; 0 if they were not counted.
  std::uint64_t evaluations = 0;
  /// Of importance sampling: the weight of each draw.
  std::vector<double> weights{};
};

namespace estimators {

using Integrand = std::function<double(std::span<const double> point)>;

/// Writes several values at a point.
using VectorIntegrand =
    std::function<void(std::span<const double> point, std::span<double> values)>;

/// The mean of a function over the unit cube. Every point that it is given lies strictly inside.
struct Integral {
  std::size_t dimension = 1;
  Integrand function{};
};

/// The mean of at least two independent values.
Estimate mean_of(std::span<const double> values);

Interval normal_interval(const Estimate& estimate, double level = 0.95);

/// Exact for the mean of normal values.
Interval student_interval(const Estimate& estimate, double level = 0.95);

/// Covers at least at its level under any law, if the error is the true one.
Interval chebyshev_interval(const Estimate& estimate, double level = 0.95);

/// The same for a mean of `count` values with E|X - EX|^3 = `third_moment` sd^3. It is Chebyshev's
/// where that is shorter.
Interval berry_esseen_interval(const Estimate& estimate, std::size_t count, double third_moment,
                               double level = 0.95);

}  // namespace estimators
}  // namespace assay
