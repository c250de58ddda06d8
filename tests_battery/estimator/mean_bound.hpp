#pragma once

#include <span>

#include "tests_battery/estimator/replications.hpp"

namespace assay::estimator {

/// Tests that independent values of unknown law have a mean of at most a bound.
///
/// Student's test is far too ready to reject when the values have a long lower tail, which a sample
/// often misses. So, as in Bernstein's inequality, t solves
///
///     sum - n bound = t sqrt(V) + t² m / (2 (1 - tail index)²),
///
/// where V is the sum of squared deviations, and m the sum of the cubes of the downward ones over
/// V. It is referred to Student's law with Satterthwaite's degrees of freedom for the downward
/// deviations. For a rare event m is the size of a hit, and the p-value exceeds the Poisson one.
///
/// The tail index is uncertain, so the p-value is the largest over heavier tails, each discounted
/// by the likelihood ratio of Hill's estimate under it.
class MeanBound {
 public:
  struct Knowledge {
    /// The standard deviation is taken as at least this.
    double least_deviation = 0;
    /// Of the lower tail.
    TailIndex tail{};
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
  [[nodiscard]] double log_p_under(double excess, double tail_index) const;

  double count_;
  TailIndex tail_;
  double mean_ = 0;
  /// sqrt(V) / n, and m / 2n.
  double linear_ = 0;
  double quadratic_ = 0;
  /// 0 if there is no test.
  double degrees_ = 0;
};

}  // namespace assay::estimator
