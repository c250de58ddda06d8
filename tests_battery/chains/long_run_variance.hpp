// Errors of averages over dependent draws, together with how well those errors are known.
#pragma once

#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

struct LongRun {
  /// The limit of N times the variance of a mean of N values, and the variance of one value.
  double variance = 0;
  double spread = 0;
  /// The degrees of freedom of `variance`, on the low side.
  double degrees = 0;

  /// The values that are worth one independent value; NaN if all are equal.
  [[nodiscard]] double time() const { return variance / spread; }
};

/// `residuals` are what is left once `fitted` coefficients, such as means, have been taken out.
LongRun long_run(const Draws& residuals, double fitted);

/// A quantity that is 0 on average if all is well.
class Contrast {
 public:
  Contrast() = default;
  Contrast(double value, double variance, double degrees)
      : value_(value), variance_(variance), doubt_(variance * variance / degrees) {}

  /// Adds an independent one, with Satterthwaite's degrees of freedom.
  void add(const Contrast& other, double weight);

  /// Multiplies its variance, and keeps its degrees of freedom.
  void widen(double factor) {
    variance_ *= factor;
    doubt_ *= factor * factor;
  }

  /// For parts whose errors rest on one estimate, which has this many degrees of freedom.
  void limit_degrees(double most);

  [[nodiscard]] double value() const { return value_; }
  [[nodiscard]] double error() const;
  /// The value in units of its error; 0 if it has no error to go by.
  [[nodiscard]] double t() const;
  /// The logarithm of a bound on both tails of Student's t.
  [[nodiscard]] double log_p() const;
  /// The value that would be as rare as this many standard deviations of a normal.
  [[nodiscard]] double visible(double sigmas) const;

 private:
  [[nodiscard]] double degrees() const { return variance_ * variance_ / doubt_; }

  double value_ = 0;
  double variance_ = 0;
  /// The sum of each part's squared variance over its degrees of freedom.
  double doubt_ = 0;
};

}  // namespace assay::chains
