#include "tests_battery/chains/law_tests.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>

#include "src/precision/comparison.hpp"
#include "src/precision/pools.hpp"
#include "src/stats/tails.hpp"
#include "src/stats/worst.hpp"
#include "tests_battery/chains/long_run_variance.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/ranks.hpp"
#include "tests_battery/chains/score_means.hpp"
#include "tests_battery/chains/scores.hpp"
#include "tests_battery/chains/single_draws.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {

const judge::Test mean_test{
    "mean", "The draws lie too high or too low.",
    "The mean of the draws' normal scores under the law, or among the reference draws, cut off at "
    "2. Its error allows for autocorrelation. Student's t, with at most 48 and at most a quarter "
    "of the effective size as its degrees of freedom; asymptotic. It needs 100 effective draws."};

const judge::Test variance_test{"variance",
                                "The draws lie too far from the centre, or too close to it.",
                                "As the test of the mean, for the squares of the normal scores."};

const judge::Test quantiles_test{"quantiles", "A quantile of the draws is misplaced.",
                                 "As the test of the mean, for the shares of draws below the 5%, "
                                 "25%, 50%, 75% and 95% quantiles, with Bonferroni's bound."};

const judge::Test tails_test{
    "tails", "Too many or too few draws lie far out.",
    "As the test of quantiles, for tails of 2%, 1%, 0.3% and so on down to 0.001% on each side, as "
    "far as 10 effective draws are to be expected in them."};

const judge::Test atoms_test{
    "atoms", "A chain keeps coming back to one value, as after a reset or at a clamp.",
    "As the test of quantiles, for the share of draws at the commonest value, against the law's "
    "mass between the neighbouring draws, times the number of different values. It applies to a "
    "law on the reals."};

namespace {

// What the draws are compared with.
struct Standard {
  // "law" or "reference".
  std::string_view kind;
  std::optional<double> mean;
  std::optional<double> sd;
  std::function<double(double)> quantile;
  // What the mean of the normal scores adds to the departure of their squares.
  double squared_shift = 0;
};

// The tails of the standard that are within reach, on each side from the inside out.
std::vector<Tail> tails_of(const Standard& standard,
                           const std::function<bool(const Tail&)>& reached) {
  const double median = standard.quantile(0.5);
  const double width = standard.quantile(0.75) - standard.quantile(0.25);
  std::vector<Tail> tails;
  for (const bool upper : {false, true}) {
    for (const double share : {2e-2, 1e-2, 3e-3, 1e-3, 3e-4, 1e-4, 3e-5, 1e-5}) {
      Tail tail{upper ? 1 - share : share};
      const double distance = std::abs(standard.quantile(tail.level) - median);
      tail.reach = width > 0 ? std::max(1.0, distance / width / std::log(0.5 / share)) : 1;
      if (!reached(tail)) {
        break;
      }
      tails.push_back(tail);
    }
  }
  return tails;
}

// One for each score, and then one for each tail.
using Departures = std::vector<Contrast>;

std::vector<Outcome> outcomes_of(const Analysed& parameter, const Departures& departures,
                                 std::span<const Tail> tails, const Standard& standard,
                                 double sigmas) {
  const std::vector<double>& sorted = parameter.halves.sorted.values;
  const auto versus = [&](std::string_view what, double seen, double expected) {
    return fmt::format("the {} is {:.5g} where that of the {} is {:.5g}", what, seen, standard.kind,
                       expected);
  };
  const auto width = [](const auto& quantile) { return quantile(0.75) - quantile(0.25); };
  const auto seen_quantile = [&](double p) { return quantile_of(sorted, p); };
  std::vector<Outcome> outcomes;
  const auto add = [&](const judge::Test& test, const Contrast& departure, double log_p,
                       std::string finding, std::string sensitivity) {
    outcomes.push_back(parameter.outcome(test, fmt::format("against the {}", standard.kind),
                                         departure.t(), log_p, std::move(finding)));
    outcomes.back().sensitivity = departure.visible(sigmas) < 3 ? std::move(sensitivity) : "";
  };

  const Contrast& mean = departures[mean_score];
  add(mean_test, mean, mean.log_p(),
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
  add(variance_test, variance, variance.log_p(),
      fmt::format("squared normal scores are off by {:+.3g} ± {:.2g}; {}", variance.value(),
                  variance.error(), spread),
      fmt::format("a variance that is off by {:.3g}%",
                  100 * variance.visible(sigmas) / variance_slope));

  const auto misplaced = [&](double level, const Contrast& share) {
    return fmt::format(
        "the share of draws below the {}'s {:g}% quantile is off by {:+.3g} ± {:.2g}; {}",
        standard.kind, 100 * level, share.value(), share.error(),
        versus("quantile", seen_quantile(level), standard.quantile(level)));
  };
  const auto worst_of = [](std::span<const Contrast> some) {
    stats::Worst<std::size_t> worst;
    for (std::size_t i = 0; i < some.size(); ++i) {
      worst.offer(some[i].log_p(), i);
    }
    return worst;
  };
  const std::span inner =
      std::span(departures).subspan(first_quantile_score, tested_quantiles.size());
  const auto worst = worst_of(inner);
  const double visible = inner[inner.size() / 2].visible(sigmas);
  add(quantiles_test, inner[*worst], worst.log_p(),
      misplaced(tested_quantiles[*worst], inner[*worst]),
      visible < 0.5 ? fmt::format("{:.3g}% of draws below the median", 50 + 100 * visible) : "");

  if (!tails.empty()) {
    const std::span outer = std::span(departures).subspan(score_count);
    const auto tail = worst_of(outer);
    add(tails_test, outer[*tail], tail.log_p(), misplaced(tails[*tail].level, outer[*tail]), "");
  }
  return outcomes;
}

// The share of draws at the commonest value, against all that the law has between the neighbouring
// draws. That needs no knowledge of their rounding. One long hold has an error as large as itself,
// so only many separate visits can fail.
Outcome atom_outcome(const Analysed& parameter, const laws::Law& law, const ScoreMeans& means) {
  const std::span sorted = parameter.halves.sorted.values;
  std::size_t first = 0;
  std::size_t most = 0;
  double distinct = 0;
  for_each_tie(sorted, [&](std::size_t start, std::size_t end) {
    first = end - start > most ? start : first;
    most = std::max(most, end - start);
    ++distinct;
  });
  const double value = sorted[first];
  const std::size_t after = first + most;
  const double room =
      2 * law.error +
      laws::mass_between(first > 0 ? law.split(sorted[first - 1]) : laws::Split{},
                         after < sorted.size() ? law.split(sorted[after]) : laws::Split{1, 0});
  const double share = static_cast<double>(most) / size_of(sorted);
  Contrast excess(0, 0, laws::infinity);
  double log_p = 0;
  if (most > 1 && share > room) {
    std::vector<double> visits(parameter.draws.values.size());
    std::ranges::transform(parameter.draws.values, visits.begin(),
                           [=](double x) { return x == value ? 1 : 0; });
    excess = means.of(Tail{room}, visits, room * (1 - room));
    excess.add({room, 0, laws::infinity}, -1);
    log_p = stats::log_bonferroni(excess.log_p(), distinct);
  }
  return parameter.outcome(
      atoms_test, "commonest value", excess.t(), log_p,
      fmt::format(
          "{:.3g} of draws equal {}, where the law has {:.2g} between the neighbouring draws",
          share, value, room));
}

// The first `count` of the pooled draws against the rest.
Departures departures_between(std::span<const double> pooled, std::size_t count,
                              const ScoreMeans& own, const ScoreMeans& other,
                              std::span<const Tail> tails) {
  const Scored scored = scores_by_rank(pooled);
  Departures departures;
  const auto add = [&](const auto& which, std::span<const double> scores) {
    // Scores that are equal but for rounding must not differ by many times their error.
    const double variance = std::max(variance_of(scores), 1e-12);
    departures.push_back(own.of(which, scores.first(count), variance));
    departures.back().add(other.of(which, scores.subspan(count), variance), -1);
  };
  for (std::size_t score = 0; score < score_count; ++score) {
    add(score, scored.series[score]);
  }
  for (const Tail& tail : tails) {
    add(tail, scored.shares_below(tail.level));
  }
  return departures;
}

// The least departure that lies between two.
Contrast least_between(Contrast first, const Contrast& second) {
  if (first.value() * second.value() < 0) {
    first.add({first.value(), 0, laws::infinity}, -1);
  }
  return std::abs(first.t()) <= std::abs(second.t()) ? first : second;
}

}  // namespace

std::vector<Outcome> test_law(const Analysed& parameter, std::span<const std::string> chain_names,
                              const laws::Law& law, const precision::Precision& precision,
                              double sigmas) {
  const std::span values = parameter.draws.values;
  std::vector<Outcome> outcomes;
  if (has_enough_draws(parameter.diagnostic) && all_finite(values)) {
    Standard standard{"law", law.mean,
                      law.variance ? std::optional(std::sqrt(*law.variance)) : std::nullopt,
                      [&](double p) { return laws::quantile(law, p); }};
    const Scored scored = scores_by_law(values, law, precision);
    const Scores expected = scores_between(0, 1);
    const Scores variances = uniform_variances();
    const ScoreMeans means(parameter);
    const std::vector<Tail> tails =
        tails_of(standard, [&](const Tail& tail) { return means.reaches(tail); });
    const double error = law.error + arithmetic_blur(law, precision);
    Departures departures;
    const auto add = [&](const Contrast& seen, double claimed) {
      departures.push_back(seen);
      // No score varies by more than 8 in all, so this bounds the effect of the law's own error.
      departures.back().add({claimed, square(8 * error), laws::infinity}, -1);
    };
    for (std::size_t score = 0; score < score_count; ++score) {
      add(means.of(score, scored.series[score], variances[score]), expected[score]);
    }
    for (const Tail& tail : tails) {
      add(means.of(tail, scored.shares_below(tail.level), tail.level * (1 - tail.level)),
          tail.level);
    }
    standard.squared_shift = square(departures[mean_score].value());
    outcomes = outcomes_of(parameter, departures, tails, standard, sigmas);
    if (!law.discrete()) {
      outcomes.push_back(atom_outcome(parameter, law, means));
    }
  }
  std::ranges::move(test_single_draws(parameter, chain_names, law, precision),
                    std::back_inserter(outcomes));
  return outcomes;
}

std::vector<Outcome> test_reference(const Analysed& parameter,
                                    const precision::Precision& precision,
                                    const Analysed& reference,
                                    const precision::Precision& reference_precision,
                                    double sigmas) {
  if (!has_enough_draws(parameter.diagnostic) || !has_enough_draws(reference.diagnostic)) {
    return {};
  }
  Standard standard{"reference", reference.diagnostic.mean, reference.diagnostic.sd,
                    [&](double p) { return quantile_of(reference.halves.sorted.values, p); }};
  const ScoreMeans own(parameter);
  const ScoreMeans other(reference);
  const std::vector<Tail> tails = tails_of(
      standard, [&](const Tail& tail) { return own.reaches(tail) && other.reaches(tail); });
  const std::size_t count = parameter.draws.values.size();
  std::vector<double> pooled(parameter.draws.values.begin(), parameter.draws.values.end());
  pooled.insert(pooled.end(), reference.draws.values.begin(), reference.draws.values.end());
  const auto [least, greatest] = std::ranges::minmax(pooled);
  precision::merge_pools(pooled,
                         precision::pools_of(parameter.draws.values, precision, {least, greatest}));
  precision::merge_pools(
      pooled, precision::pools_of(reference.draws.values, reference_precision, {least, greatest}));
  const precision::Coarsened common = precision::coarsen(pooled, precision, reference_precision);
  Departures departures = departures_between(common.down, count, own, other, tails);
  // A value on a border may have belonged to either side. Rounding all such values down, and all
  // up, bounds the scores that rise with the value; rounding them outwards and inwards bounds that
  // of the variance. Departures within two errors can fail nothing, and need no bound.
  enum class Way : std::uint8_t { up, outwards, inwards };
  const auto notable = [](const Contrast& one) { return std::abs(one.t()) > 2; };
  const double median = standard.quantile(0.5);
  for (const Way way : {Way::up, Way::outwards, Way::inwards}) {
    if (common.up == common.down || std::ranges::none_of(departures, notable)) {
      break;
    }
    for (std::size_t i = 0; i < pooled.size(); ++i) {
      const Way rising = common.down[i] < median ? Way::inwards : Way::outwards;
      pooled[i] = way == Way::up || way == rising ? common.up[i] : common.down[i];
    }
    std::ranges::transform(departures, departures_between(pooled, count, own, other, tails),
                           departures.begin(), least_between);
  }
  // The pooled scores have mean 0, which gives each side's mean from their difference.
  standard.squared_shift = square(departures[mean_score].value()) *
                           (1 - 2 * static_cast<double>(count) / size_of(pooled));
  return outcomes_of(parameter, departures, tails, standard, sigmas);
}

}  // namespace assay::chains
