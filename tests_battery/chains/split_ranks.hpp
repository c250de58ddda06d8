// Chains cut in two and ranked: what both the diagnostics and the tests of agreement start from.
#pragma once

#include <vector>

#include "tests_battery/chains/draws.hpp"
#include "tests_battery/chains/ranks.hpp"

namespace assay::chains {

/// Each series holds the first and second half of one chain after another. A chain of odd length
/// loses its middle draw. A series that is undefined is empty.
struct Halves {
  std::size_t chains = 0;
  /// The draws, if all are finite, in units of `unit`: a power of two that keeps squares in range.
  std::vector<double> values;
  double unit = 1;
  /// Normal scores of the draws' ranks, and of the ranks of their distances from the median.
  std::vector<double> bulk;
  std::vector<double> folded;
  /// Of all draws, in units of `unit`.
  double quantile_5 = 0;
  double quantile_95 = 0;
  /// The draws that were ranked, and their distances from the median.
  Sorted sorted;
  Sorted distances;
};

/// The table for `cut_in_halves` on chains of this shape.
NormalScores scores_for(std::size_t chains, std::size_t length);

/// `spare` only lends its memory to the result.
Halves cut_in_halves(const Draws& draws, const NormalScores& scores, Halves spare = {});

/// The same, with infinity in place of each NaN.
Halves cut_with_nan_on_top(const Draws& draws, const NormalScores& scores);

}  // namespace assay::chains
