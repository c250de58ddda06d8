// Bounded functions of a draw's place u in its law, whose means are known for any law. Raw moments
// would not do: a heavy tail or a skew spoils the normal limit just where verdicts are made.
#pragma once

#include <array>
#include <cstddef>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/laws/law.hpp"
#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

constexpr std::array<double, 5> tested_quantiles{0.05, 0.25, 0.5, 0.75, 0.95};

/// The scores are z = Φ⁻¹(u) cut off at ±2, then z², then whether u lies below each quantile.
constexpr std::size_t mean_score = 0;
constexpr std::size_t variance_score = 1;
constexpr std::size_t first_quantile_score = 2;
constexpr std::size_t score_count = first_quantile_score + tested_quantiles.size();

/// How fast the first two rise with the mean and with the variance of a standard normal.
constexpr double mean_slope = 0.954;
constexpr double variance_slope = 0.739;

using Scores = std::array<double, score_count>;

/// The mean of each score over low < u < high. An atom or a rounded value covers such a stretch, so
/// the mean over all draws is what it would be for a continuous law, and the variance is no more.
Scores scores_between(double low, double high);

/// Each score's variance for a uniform u.
Scores uniform_variances();

/// The values of u that a draw covers.
struct Stretch {
  double low = 0;
  double high = 0;
};

struct Scored {
  std::array<std::vector<double>, score_count> series;
  std::vector<Stretch> stretches;

  /// The score of each draw for any further quantile.
  [[nodiscard]] std::vector<double> shares_below(double level) const;
};

/// The mass that a sampler's rounding may carry past the median of a law without atoms.
double arithmetic_blur(const laws::Law& law, const precision::Precision& precision);

/// The scores of finite draws under a law.
Scored scores_by_law(std::span<const double> values, const laws::Law& law,
                     const precision::Precision& precision);

/// The scores of draws, none of them NaN, under their own empirical law.
Scored scores_by_rank(std::span<const double> values);

}  // namespace assay::chains
