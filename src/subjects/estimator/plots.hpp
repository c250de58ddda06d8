#pragma once

#include <span>
#include <vector>

#include "assay/run/plot.hpp"
#include "src/subjects/estimator/trial.hpp"

namespace assay::estimator {

/// The errors of some replications of one size.
struct Rung {
  double size = 0;
  double count = 0;
  /// Root mean squares: of estimate - truth, and of the stated errors.
  double real = 0;
  double stated = 0;
  /// Of a chi-square law that varies as much as the square of `real`.
  double degrees = 0;
};

Rung rung_of(double size, std::span<const double> estimates, double truth, double stated);

/// Real and stated errors against size, with the band that chance allows about the stated ones, and
/// plain Monte Carlo's if its variance is known.
Plot convergence_plot(const Quantity& quantity, const std::vector<Rung>& rungs,
                      std::optional<double> plain_variance);

/// The same for replications of one unknown size, of which 1, 4, 16, ... are pooled.
Plot pooling_plot(const Quantity& quantity);

/// The first hundred intervals.
Plot interval_plot(const Quantity& quantity, const Profile& profile);

}  // namespace assay::estimator
