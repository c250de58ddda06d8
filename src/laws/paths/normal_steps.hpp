// Markov processes whose steps are normal given the state.
#pragma once

#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "src/laws/paths/path_law.hpp"

namespace assay::paths {

/// Brownian motion, with any drift or pinned at the end.
struct Brownian {
  double sigma = 1;
  bool driftless = false;
};

struct NormalSteps {
  std::size_t dimension = 1;
  /// Writes the mean and the covariance, row by row, of X(t) given X(s) = x. Both arrive zeroed.
  std::function<void(double s, double t, std::span<const double> x, std::span<double> mean,
                     std::span<double> covariance)>
      step{};
  /// If set, the same for the first state of a path, which is then judged too.
  std::function<void(double t, std::span<double> mean, std::span<double> covariance)> first{};
  /// The steps are those of the logarithm.
  bool logarithmic = false;
  /// `step` holds over any time, and its mean is affine in x.
  bool exact = true;
  /// If set, the maximum of the first coordinate is judged too.
  std::optional<Brownian> brownian{};
};

LawMaker normal_steps(const NormalSteps& model);

}  // namespace assay::paths
