// Checks on a sample of p-values.
#pragma once

#include <span>
#include <vector>

#include "src/stats/tails.hpp"

namespace assay::stats {

struct Uniformity {
  /// The root mean square of the normal scores.
  double spread = 0;
  double log_p = 0;
};

/// Whether independent values are uniform: by Kolmogorov-Smirnov, by the mean and the spread of
/// their normal scores, and by the counts in both tails, decade by decade.
Uniformity check_uniformity(std::vector<Tails> sample);

/// Whether independent p-values are small too often: the count at or below each of 1/2, 1/10,
/// 1/100, ... against its binomial law. Returns the log p-value of the worst, adjusted for them
/// all.
double log_excess_of_small(std::span<const double> log_p_values);

}  // namespace assay::stats
