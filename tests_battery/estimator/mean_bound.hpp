#pragma once

#include <span>

namespace assay::estimator {

/// At this tail index a mean may not exist, and a sample says nothing of it.
constexpr double hopeless_tail = 0.95;

/// Tests that independent values of unknown law have a mean of at most a bound.
///
/// Student's test is far too ready to reject when the values have a long lower tail, which a sample
/// often misses. So, as in Bernstein's inequality, t solves
///
///     sum - n bound = t sqrt(V) + t² m / (2 (1 - tail index)),
///
/// where V is the sum of squared deviations, and m the sum of the cubes of the downward ones over
/// V. It is referred to Student's law with Satterthwaite's degrees of freedom for the downward
/// deviations. For a rare event m is the size of a hit, and the p-value exceeds the Poisson one.
class MeanBound {
 public:
  struct Knowledge {
    /// The standard deviation is taken as at least this.
    double least_deviation = 0;
    /// Of the lower tail.
    double tail_index = 0;
    /// The values that are more than a report of no event.
    double informative = 0;
  };

  MeanBound(std::span<const double> values, const Knowledge& knowledge);

  /// Never below 2^-n, which is all that n values can prove without a law.
  [[nodiscard]] double log_p(double bound) const;

  /// How far above the bound the sample's mean must be to score this many standard deviations;
  /// infinite if it cannot.
  [[nodiscard]] double margin(double sigmas) const;

 private:
  double count_;
  double mean_ = 0;
  /// sqrt(V) / n, and the coefficient of t² over n.
  double linear_ = 0;
  double quadratic_ = 0;
  /// 0 if there is no test.
  double degrees_ = 0;
};

}  // namespace assay::estimator
