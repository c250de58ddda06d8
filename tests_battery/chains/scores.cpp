#include "tests_battery/chains/scores.hpp"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "src/precision/pools.hpp"
#include "src/precision/resolution.hpp"
#include "src/stats/continuous.hpp"
#include "src/support/normal.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/ranks.hpp"

namespace assay::chains {
namespace {

// Farther out, a random walk on a heavy-tailed law makes visits too rare and long to be averaged.
constexpr double cut_off = 2;

double cut_score(double u) {
  return std::clamp(stats::normal_score({std::log(u), std::log1p(-u)}), -cut_off, cut_off);
}

// The integrals of the cut score and of its square up to u, but for constants. Within the cuts
// they are -φ(z) and Φ(z) - z φ(z).
std::array<double, 2> score_integrals(double u) {
  const double z = cut_score(u);
  const double inside = normal_cdf(z);
  return {-normal_density(z) + z * (u - inside),
          inside - z * normal_density(z) + z * z * (u - inside)};
}

bool is_narrow(const Stretch& stretch) { return stretch.high - stretch.low < 1e-7; }

double share_below(double level, const Stretch& stretch) {
  const double below = level - stretch.low;
  return is_narrow(stretch) ? static_cast<double>(below >= 0)
                            : std::clamp(below / (stretch.high - stretch.low), 0.0, 1.0);
}

template <class Locate>
Scored scores_of_ties(std::span<const double> values, Locate locate) {
  Scored scored;
  scored.series.fill(std::vector<double>(values.size()));
  scored.stretches.resize(values.size());
  const Sorted sorted = sort_with_places(values);
  for_each_tie(sorted.values, [&](std::size_t first, std::size_t end) {
    const auto [low, high] = locate(sorted.values[first], first, end);
    const Scores scores = scores_between(low, high);
    for (std::size_t score = 0; score < score_count; ++score) {
      for (std::size_t i = first; i < end; ++i) {
        scored.series[score][sorted.places[i]] = scores[score];
      }
    }
    for (std::size_t i = first; i < end; ++i) {
      scored.stretches[sorted.places[i]] = {low, high};
    }
  });
  return scored;
}

}  // namespace

Scores scores_between(double low, double high) {
  low = std::clamp(low, 0.0, 1.0);
  high = std::clamp(high, low, 1.0);
  const double width = high - low;
  Scores scores{};
  if (is_narrow({low, high})) {
    scores[mean_score] = cut_score(low + width / 2);
    scores[variance_score] = square(scores[mean_score]);
  } else {
    const auto from = score_integrals(low);
    const auto to = score_integrals(high);
    scores[mean_score] = (to[0] - from[0]) / width;
    scores[variance_score] = (to[1] - from[1]) / width;
  }
  for (std::size_t i = 0; i < tested_quantiles.size(); ++i) {
    scores[first_quantile_score + i] = share_below(tested_quantiles[i], {low, high});
  }
  return scores;
}

Scores uniform_variances() {
  const double beyond = 2 * normal_cdf(-cut_off);
  const double second = scores_between(0, 1)[variance_score];
  const double fourth = 3 * (1 - beyond) + square(square(cut_off)) * beyond -
                        2 * normal_density(cut_off) * cut_off * (square(cut_off) + 3);
  Scores variances{second, fourth - square(second)};
  for (std::size_t i = 0; i < tested_quantiles.size(); ++i) {
    variances[first_quantile_score + i] = tested_quantiles[i] * (1 - tested_quantiles[i]);
  }
  return variances;
}

std::vector<double> Scored::shares_below(double level) const {
  std::vector<double> shares(stretches.size());
  std::ranges::transform(stretches, shares.begin(),
                         [level](const Stretch& stretch) { return share_below(level, stretch); });
  return shares;
}

double arithmetic_blur(const laws::Law& law, const precision::Precision& precision) {
  if (law.discrete() || !law.smooth) {
    return 0;
  }
  const double median = laws::quantile(law, 0.5);
  const double reach = precision::Resolution{precision}.relative_error() * std::abs(median) / 2;
  // A median at a pole is pooled with its neighbours instead.
  const bool pooled = std::abs(median) < precision.underflow() || median - 32 * reach <= law.low ||
                      median + 32 * reach >= law.high;
  return pooled ? 0 : laws::mass_between(law.split(median - reach), law.split(median + reach));
}

Scored scores_by_law(std::span<const double> values, const laws::Law& law,
                     const precision::Precision& precision) {
  const std::vector<precision::Cell> pools =
      law.discrete() ? std::vector<precision::Cell>{}
                     : precision::pools_of(values, precision, {law.low, law.high});
  return scores_of_ties(values, [&](double x, std::size_t, std::size_t) {
    const precision::Cell cell = precision::pooled_cell_of(x, precision, pools);
    return std::pair{law.split(cell.low).lower, law.split(cell.high).lower};
  });
}

Scored scores_by_rank(std::span<const double> values) {
  return scores_of_ties(values, [&](double, std::size_t first, std::size_t end) {
    return std::pair{static_cast<double>(first) / size_of(values),
                     static_cast<double>(end) / size_of(values)};
  });
}

}  // namespace assay::chains
