// Markov processes of one number, known by the cdf of each step.
#pragma once

#include "src/laws/paths/path_law.hpp"

namespace assay::paths {

struct Transitions {
  /// The law of X(t) given X(s) = x, split at y.
  std::function<laws::Split(double s, double t, double x, double y)> split{};
  double least = -laws::infinity;
  bool atoms = false;
  bool leaps = true;
  std::function<Forecast(double span, double x)> moments{};
  /// The mean of X(t) falls at this rate with the time since X(s).
  double forgetting = 0;
};

LawMaker transitions(const Transitions& model);

}  // namespace assay::paths
