// Probabilities kept as natural logarithms, so that no tail underflows.
#pragma once

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

namespace assay::stats {

constexpr double log_zero = -std::numeric_limits<double>::infinity();

/// log(e^a + e^b).
inline double log_add(double a, double b) {
  const double larger = std::max(a, b);
  return larger == log_zero ? log_zero : larger + std::log1p(std::exp(std::min(a, b) - larger));
}

/// log(1 - p) from log p, accurate at both ends.
inline double log_complement(double log_p) {
  if (log_p >= 0) {
    return log_zero;
  }
  return log_p > -std::numbers::ln2 ? std::log(-std::expm1(log_p)) : std::log1p(-std::exp(log_p));
}

/// Bonferroni's bound for the least of `count` p-values. It holds under any dependence.
inline double log_bonferroni(double log_p, double count) {
  return std::min(0.0, log_p + std::log(count));
}

/// Both tails at an observed value: log P(Y <= y) and log P(Y >= y).
struct Tails {
  double log_lower = 0;
  double log_upper = 0;

  static Tails from_lower(double log_p) { return {std::min(log_p, 0.0), log_complement(log_p)}; }
  static Tails from_upper(double log_p) { return {log_complement(log_p), std::min(log_p, 0.0)}; }

  [[nodiscard]] double log_two_sided() const {
    return log_bonferroni(std::min(log_lower, log_upper), 2);
  }
};

/// A discrete law split at an observed value: log P(Y < y), log P(Y = y) and log P(Y > y).
struct DiscreteTails {
  double log_below = log_zero;
  double log_at = 0;
  double log_above = log_zero;

  /// Counts the atom in both tails, which is conservative.
  [[nodiscard]] Tails inclusive() const {
    return {std::min(0.0, log_add(log_below, log_at)), std::min(0.0, log_add(log_above, log_at))};
  }

  /// F(y-) + v P(Y = y), exactly uniform when v is an independent uniform.
  [[nodiscard]] Tails randomised(double v) const {
    return {std::min(0.0, log_add(log_below, log_at + std::log(v))),
            std::min(0.0, log_add(log_above, log_at + std::log1p(-v)))};
  }
};

}  // namespace assay::stats
