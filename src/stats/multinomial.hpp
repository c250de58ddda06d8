// Goodness of fit of counts in classes.
#pragma once

#include <cstdint>
#include <span>

#include "src/stats/noise.hpp"
#include "src/stats/tails.hpp"

namespace assay::stats {

struct Fit {
  /// Pearson's X², after neighbouring thin classes are pooled.
  double pearson = 0;
  double degrees = 0;
  /// The upper tail is small for a bad fit, the lower tail for one that is too good.
  Tails tails;
};

/// The least mean count for which the two approximate fits below hold.
constexpr std::uint64_t least_mean_count = 16;

/// Exact in both tails at any sample size. The multinomial is a chain of binomials, each class
/// given those before it. Each binomial gives an exact normal score through its randomised cdf, and
/// the squares sum to an exact χ² variable that tends to Pearson's as the counts grow.
Fit exact_fit(std::span<const std::uint64_t> counts, std::span<const double> probabilities,
              Noise& noise);

/// For more than 64 equal classes, in the bulk of the law: Pearson's X², spread over its lattice
/// step, against the shifted gamma law with its exact first three moments.
Fit bulk_fit(std::span<const std::uint64_t> counts, Noise& noise);

/// For more than 64 equal classes, in the far tails, where Pearson's X² is heavier than χ²: the
/// likelihood ratio G against χ² scaled to G's mean.
Fit tail_fit(std::span<const std::uint64_t> counts);

/// 2 (x log(x / mean) - x + mean): one class's share of G.
double class_deviance(double count, double mean);

/// The mean of `class_deviance` for a Poisson count, for mean >= least_mean_count.
inline double mean_class_deviance(double mean) {
  return 1 + (1.0 / 6 + (1.0 / 6 + 19.0 / 60 / mean) / mean) / mean;
}

}  // namespace assay::stats
