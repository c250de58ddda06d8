// Dependence in a sequence of symbols, from the counts of its overlapping windows.
//
// Give each place in the window an orthonormal basis of functions of the symbol, the first of them
// constant. A pattern picks one function for each place; its score is the sum over all n windows of
// their product, divided by sqrt(n). If the newest symbol's function is not the constant, the terms
// are martingale differences, so these scores are uncorrelated with variance exactly 1 although the
// windows overlap. Their squares sum to Good's difference of two chi-square statistics.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "src/stats/tails.hpp"

namespace assay::stats {

struct Dependence {
  /// All patterns together: a diffuse departure.
  double squares = 0;
  double degrees = 0;
  Tails squares_tails{};
  /// The same for a verdict, where the far upper tail must not be too light.
  Tails bounding_tails{};
  /// The one pattern that stands out most, as digits with the newest place lowest. Patterns with
  /// equally many active places share an equal part of alpha, which favours the simple ones.
  std::size_t pattern = 0;
  double score = 0;
  double pattern_log_p = 0;
  /// The places in the window that were used.
  unsigned places = 0;
};

/// The fewest windows for which the laws below hold.
constexpr std::uint64_t least_windows = 1 << 12;

/// Windows of fair bits, the newest symbol in the `symbol_bits` lowest. Each score is an exact
/// binomial. The window is shortened until a count averages 32.
Dependence bit_dependence(std::span<const std::uint64_t> counts, unsigned symbol_bits);

/// Windows of three classes, of which the outer two have the probability `outer` each. Digit 1 of a
/// pattern is the sign of the class, digit 2 its distance from the middle. The window is shortened
/// until a count averages 128.
Dependence trit_dependence(std::span<const std::uint64_t> counts, double outer);

}  // namespace assay::stats
