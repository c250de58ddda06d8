#include "src/chains/law_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "src/chains/long_run.hpp"
#include "src/chains/moments.hpp"
#include "src/chains/scores.hpp"
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// How a series mixes, about the mean of all its chains. Its time is in draws.
struct Mixing {
  double mean = 0;
  double variance = 0;
  double time = 1;
  double degrees = laws::infinity;
};

Mixing mixing_of(const Draws& series) {
  if (series.values.empty()) {
    return {};
  }
  Mixing mixing{mean_of(series.values), variance_of(series.values)};
  const std::size_t size = (series.length() + 2047) / 2048;
  std::vector<double> blocks = block_means(series, size);
  centre_each(blocks, 1);
  const LongRun estimate = long_run({blocks, series.chains}, 1);
  if (estimate.spread > 0) {
    mixing.time = std::max(1.0, static_cast<double>(size) * estimate.variance / mixing.variance);
    mixing.degrees = estimate.degrees;
  }
  return mixing;
}

// How many times the span of 99% of the draws doubles that of a light-tailed law, up to 4: about 0
// for a normal or an exponential law, 1 for Student's with 3 degrees, and 4 for Cauchy's.
double tail_weight(std::span<const double> ascending) {
  const auto span = [&](double p) {
    return quantile_of(ascending, 1 - p) - quantile_of(ascending, p);
  };
  return span(0.25) > 0 ? std::fmin(4, std::log2(std::max(span(0.005) / span(0.25) / 4, 1.0))) : 0;
}

// The means of a parameter's scores, with their errors.
//
// A chain that happens to miss a tail has scores that look calm and quick, just when their mean is
// off. So a score's variance is never taken to be less than the claim says, nor its time less than
// that of the draws' ranks, which no wrong claim can flatten. A walk's visits to a heavy tail last
// so long that most runs see none of the longest, so there the time is taken to be up to 3.4 times
// what it seems.
class ScoreMeans {
 public:
  explicit ScoreMeans(const Analysed& parameter)
      : chains_(parameter.draws.chains),
        tail_weight_(tail_weight(parameter.halves.sorted.values)),
        bulk_(mixing_of({parameter.halves.bulk, chains_})),
        folded_(mixing_of({parameter.halves.folded, chains_})) {}

  [[nodiscard]] Contrast of(std::size_t score, std::span<const double> values,
                            double least_variance) const {
    const Mixing own = mixing_of({values, chains_});
    const bool by_spread =
        folded_.variance > 0 &&
        (score == variance_score || (score != mean_score && folded_.time > bulk_.time));
    const Mixing& ranks = by_spread ? folded_ : bulk_;
    const double time = std::max(own.time, ranks.time);
    // Far from the law, nearly all scores of the mean are cut off, and the few others must not
    // count as a lack of data.
    const double degrees = score == mean_score ? ranks.degrees * ranks.time / time
                                               : std::min(own.degrees, ranks.degrees);
    const double allowed_time = time + 0.6 * tail_weight_ * (time - 1);
    // Slow parts are looked for down to a few dozen batches, and the error is known no better.
    constexpr double most_degrees = 48;
    return {own.mean, std::max(own.variance, least_variance) * allowed_time / size_of(values),
            std::min(degrees, most_degrees)};
  }

 private:
  std::size_t chains_;
  double tail_weight_;
  Mixing bulk_;
  Mixing folded_;
};

// What the draws are compared with, for the wording.
struct Standard {
  // "law" or "reference".
  std::string_view kind;
  std::optional<double> mean;
  std::optional<double> sd;
  std::function<double(double)> quantile;
  // What the mean of the normal scores adds to the departure of their squares.
  double squared_shift = 0;
};

using Departures = std::array<Contrast, score_count>;

std::vector<Outcome> outcomes_of(const Analysed& parameter, const Departures& departures,
                                 const Standard& standard, double sigmas) {
  const std::vector<double>& sorted = parameter.halves.sorted.values;
  const auto versus = [&](std::string_view what, double seen, double expected) {
    return fmt::format("the {} is {:.5g} where that of the {} is {:.5g}", what, seen, standard.kind,
                       expected);
  };
  const auto width = [](const auto& quantile) { return quantile(0.75) - quantile(0.25); };
  const auto seen_quantile = [&](double p) { return quantile_of(sorted, p); };
  std::vector<Outcome> outcomes;
  const auto add = [&](std::string_view test, const Contrast& departure, double log_p,
                       std::string finding, std::string sensitivity) {
    outcomes.push_back(parameter.outcome(test, fmt::format("against the {}", standard.kind),
                                         departure.t(), log_p, std::move(finding)));
    outcomes.back().sensitivity = departure.visible(sigmas) < 3 ? std::move(sensitivity) : "";
  };

  const Contrast& mean = departures[mean_score];
  add("mean", mean, mean.log_p(),
      fmt::format("normal scores are off by {:+.3g} ± {:.2g}; {}", mean.value(), mean.error(),
                  standard.mean ? versus("mean", parameter.diagnostic.mean, *standard.mean)
                                : versus("median", median_of(sorted), standard.quantile(0.5))),
      fmt::format("a mean that is off by {:.2g} standard deviations",
                  mean.visible(sigmas) / mean_slope));

  const Contrast& variance = departures[variance_score];
  std::string spread =
      standard.sd ? versus("standard deviation", parameter.diagnostic.sd, *standard.sd)
                  : versus("interquartile range", width(seen_quantile), width(standard.quantile));
  if (const double share = standard.squared_shift / variance.value(); share > 0.5 && share < 2) {
    spread =
        fmt::format("most of that is because the draws lie off the {}'s centre", standard.kind);
  }
  add("variance", variance, variance.log_p(),
      fmt::format("squared normal scores are off by {:+.3g} ± {:.2g}; {}", variance.value(),
                  variance.error(), spread),
      fmt::format("a variance that is off by {:.3g}%",
                  100 * variance.visible(sigmas) / variance_slope));

  const std::span quantiles = std::span(departures).subspan(first_quantile_score);
  const auto worst = std::ranges::min_element(quantiles, {}, &Contrast::log_p);
  const double level = tested_quantiles[static_cast<std::size_t>(worst - quantiles.begin())];
  const double visible = quantiles[quantiles.size() / 2].visible(sigmas);
  add("quantiles", *worst, stats::log_bonferroni(worst->log_p(), size_of(tested_quantiles)),
      fmt::format("the share of draws below the {}'s {:g}% quantile is off by {:+.3g} ± {:.2g}; {}",
                  standard.kind, 100 * level, worst->value(), worst->error(),
                  versus("quantile", seen_quantile(level), standard.quantile(level))),
      visible < 0.5 ? fmt::format("{:.3g}% of draws below the median", 50 + 100 * visible) : "");
  return outcomes;
}

bool in_support(double x, const laws::Law& law, const input::Precision& precision) {
  if (!std::isfinite(x) || (law.discrete() && x != std::floor(x))) {
    return false;
  }
  const Cell cell = cell_of(x, precision);
  return cell.high >= law.low && cell.low <= law.high;
}

Outcome support_outcome(const Analysed& parameter, std::span<const std::string> chain_names,
                        const laws::Law& law, const input::Precision& precision) {
  const std::span values = parameter.draws.values;
  const auto outside = [&](double x) { return !in_support(x, law, precision); };
  const auto count = static_cast<std::size_t>(std::ranges::count_if(values, outside));
  std::string finding = "every draw is a possible value";
  if (count > 0) {
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if(values, outside) - values.begin());
    const std::size_t length = parameter.draws.length();
    finding = fmt::format("{} rules out {} of the draws; the first is {}, draw {} of {}", law.name,
                          grouped(count), values[first], grouped(first % length + 1),
                          chain_names[first / length]);
  }
  Outcome outcome = parameter.outcome("support", "impossible draws", static_cast<double>(count),
                                      count > 0 ? stats::log_zero : 0, finding);
  outcome.asymptotic = false;
  return outcome;
}

// Doubles in memory or in a file may have been floats before.
input::Precision precision_in_effect(std::span<const double> values, input::Precision precision) {
  if (precision.digits == 0 && std::ranges::all_of(values, [](double x) {
        return std::abs(x) <= std::numeric_limits<float>::max() && static_cast<float>(x) == x;
      })) {
    precision.single = true;
  }
  return precision;
}

}  // namespace

std::vector<Outcome> test_law(const Analysed& parameter, std::span<const std::string> chain_names,
                              const laws::Law& law, const input::Precision& precision,
                              double sigmas) {
  const std::span values = parameter.draws.values;
  const input::Precision stored = precision_in_effect(values, precision);
  std::vector<Outcome> outcomes;
  if (has_enough_draws(parameter.diagnostic) && all_finite(values)) {
    const ScoreSeries series = scores_by_law(values, law, stored);
    const Scores expected = scores_between(0, 1);
    const Scores variances = uniform_variances();
    const ScoreMeans means(parameter);
    Departures departures;
    for (std::size_t score = 0; score < score_count; ++score) {
      departures[score] = means.of(score, series[score], variances[score]);
      // No score varies by more than 8 in all, so this bounds the effect of the law's own error.
      departures[score].add({expected[score], square(8 * law.error), laws::infinity}, -1);
    }
    outcomes = outcomes_of(
        parameter, departures,
        {"law", law.mean, law.variance ? std::optional(std::sqrt(*law.variance)) : std::nullopt,
         [&](double p) { return laws::quantile(law, p); }, square(departures[mean_score].value())},
        sigmas);
  }
  outcomes.push_back(support_outcome(parameter, chain_names, law, stored));
  return outcomes;
}

std::vector<Outcome> test_reference(const Analysed& parameter, const Analysed& reference,
                                    double sigmas) {
  if (!has_enough_draws(parameter.diagnostic) || !has_enough_draws(reference.diagnostic)) {
    return {};
  }
  const std::size_t count = parameter.draws.values.size();
  std::vector<double> pooled(parameter.draws.values.begin(), parameter.draws.values.end());
  pooled.insert(pooled.end(), reference.draws.values.begin(), reference.draws.values.end());
  const ScoreSeries series = scores_by_rank(pooled);
  const ScoreMeans own(parameter);
  const ScoreMeans other(reference);
  Departures departures;
  for (std::size_t score = 0; score < score_count; ++score) {
    const std::span<const double> scores = series[score];
    // Scores that are equal but for rounding must not differ by many times their error.
    const double variance = std::max(variance_of(scores), 1e-12);
    departures[score] = own.of(score, scores.first(count), variance);
    departures[score].add(other.of(score, scores.subspan(count), variance), -1);
  }
  const std::span<const double> normal = series[mean_score];
  return outcomes_of(
      parameter, departures,
      {"reference", reference.diagnostic.mean, reference.diagnostic.sd,
       [&](double p) { return quantile_of(reference.halves.sorted.values, p); },
       square(mean_of(normal.first(count))) - square(mean_of(normal.subspan(count)))},
      sigmas);
}

}  // namespace assay::chains
