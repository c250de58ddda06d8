#pragma once

#include <vector>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// With fewer values, only the upper tail of the distance means anything.
constexpr std::size_t least_second_stage = 4;

/// How far the first-stage p-values are from uniform.
struct SecondStage {
  double distance = 0;
  /// Kolmogorov-Smirnov. The lower tail is small when the p-values are too evenly spread.
  Tails distance_tails;
  double anderson_darling = 0;
  double anderson_darling_log_p = 0;
};

/// Needs at least one value, each from a continuous or randomised statistic.
SecondStage second_stage(std::vector<Tails> first_stage);

}  // namespace assay::stats
