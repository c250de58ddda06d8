#include "tests_battery/process/martingales.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/judge/trial.hpp"
#include "src/stats/tails.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {

const judge::Test rates_test{
    "rates", "Events or jumps come too often or too rarely, overall or in one state or place.",
    "Each count against the integral of its rate, with the waits that a window cuts off: of all "
    "events, of each sixteenth of the window, of each state, or of cells in the plane. The p-value "
    "is a martingale bound, valid at any size."};

const judge::Test transitions_test{
    "transitions", "One state leads to another too often or too rarely.",
    "The moves between each of the first 4,096 pairs of states against the sum of their chances. "
    "The p-value is a martingale bound, valid at any number of visits."};

const judge::Test dependence_test{
    "dependence", "Innovations can be predicted, as when the drift or a rate has the wrong form.",
    "The level and the spread of each innovation, summed with the state, the time or the "
    "innovation before as weights. The p-value is a martingale bound, valid at any size."};

namespace {

using paths::Tally;

// The tilts are +-2^(j/2) for j in this range.
constexpr int least_tilt = -30;
constexpr int most_tilt = 8;

// The sum of 1/i over more tallies than any law keeps.
constexpr double harmonic_sum = 10;

// Both have mean 0 and variance 1, and are uniform, so E exp(c x) <= exp(c^2 / 2).
double level_of(double u) { return (u - 0.5) * 3.4641016151377544; }
double spread_of(double u) { return level_of(std::abs(2 * u - 1)); }

// Robbins' mixture over normal tilts, at four scales.
double mixture_log_p(double sum, double variance) {
  double best = 0;
  for (const double scale : {3e1, 3e3, 3e5, 3e7}) {
    best = std::max(best, sum * sum / (2 * (scale + variance)) - std::log1p(variance / scale) / 2);
  }
  return stats::log_bonferroni(-best, 4);
}

}  // namespace

// exp(tilt count - cumulant) has mean at most 1. For chances that differ, Jensen's inequality puts
// the binomial cumulant of their mean above the true one.
double tally_log_p(const Tally& tally) {
  const double expected = std::clamp(tally.count, std::max(tally.expected - tally.slack, 0.0),
                                     tally.expected + tally.slack);
  const double chance = tally.trials > 0 ? std::min(expected / tally.trials, 1.0) : 0;
  if (std::abs(tally.count - expected) <=
      std::min(0.5, expected) + std::sqrt(expected * (1 - chance))) {
    return 0;
  }
  double best = 0;
  for (int j = least_tilt; j <= most_tilt; ++j) {
    const double tilt = std::copysign(std::exp2(j / 2.0), tally.count - expected);
    const double cumulant = tally.trials > 0 ? tally.trials * std::log1p(chance * std::expm1(tilt))
                                             : expected * std::expm1(tilt);
    best = std::max(best, tilt * tally.count - cumulant);
  }
  return stats::log_bonferroni(-best, 2 * (most_tilt - least_tilt + 1));
}

void look_at_tallies(std::span<const Tally> tallies, double sigmas,
                     std::vector<Outcome>& outcomes) {
  for (const Tally::Of sort : {Tally::Of::events, Tally::Of::transitions}) {
    const Tally* worst = nullptr;
    const Tally* largest = nullptr;
    double least = 0;
    double place = 0;
    for (const Tally& tally : tallies) {
      if (tally.of != sort) {
        continue;
      }
      const double log_p = tally_log_p(tally) + std::log(++place * harmonic_sum);
      if (worst == nullptr || log_p < least) {
        worst = &tally;
        least = log_p;
      }
      largest = largest == nullptr || tally.expected > largest->expected ? &tally : largest;
    }
    if (worst == nullptr || largest->expected == 0) {
      continue;
    }
    outcomes.push_back((sort == Tally::Of::events ? rates_test : transitions_test)
                           .outcome("worst count", worst->count, least,
                                    fmt::format("{:.0f} {}, where {:.6g} were expected",
                                                worst->count, worst->name, worst->expected)));
    outcomes.back().sensitivity =
        fmt::format("an error of {:.2g}% in the {}",
                    100 * (sigmas + 1.2) / std::sqrt(largest->expected), largest->name);
  }
}

double Dependence::Scale::score(double x) {
  const double score = (x - centre_) * precision_;
  origin_ = count_ == 0 ? x : origin_;
  sum_ += x - origin_;
  squares_ += (x - origin_) * (x - origin_);
  if (++count_ % 16 == 0) {
    const double mean = sum_ / static_cast<double>(count_);
    const double variance = squares_ / static_cast<double>(count_) - mean * mean;
    centre_ = origin_ + mean;
    precision_ = variance > 0 ? 1 / std::sqrt(variance) : 0;
  }
  return std::isnan(score) ? 0 : std::clamp(score, -3.0, 3.0);
}

void Dependence::add(double uniform, double state, double time, double previous) {
  const std::array guesses{states_.score(state), times_.score(time), level_of(previous),
                           spread_of(previous)};
  const double level = level_of(uniform);
  const double spread = spread_of(uniform);
  for (std::size_t i = 0; i < guesses.size(); ++i) {
    sums_[i].level += guesses[i] * level;
    sums_[i].spread += guesses[i] * spread;
    sums_[i].variance += guesses[i] * guesses[i];
  }
}

void Dependence::look(const std::vector<Parameter>& parameters, double sigmas,
                      std::vector<Outcome>& outcomes) const {
  constexpr std::array causes{"the state", "time", "the innovation before",
                              "the size of the innovation before"};
  for (std::size_t i = 0; i < causes.size(); ++i) {
    const auto [level, spread, variance] = sums_[i];
    if (variance < 10) {
      continue;
    }
    const bool shifted = std::abs(level) >= std::abs(spread);
    const double sum = shifted ? level : spread;
    outcomes.push_back(dependence_test.outcome(
        fmt::format("on {}", causes[i]), sum / std::sqrt(variance),
        stats::log_bonferroni(mixture_log_p(sum, variance), 2),
        fmt::format("their {} {} with {}: correlation {:.3g}", shifted ? "level" : "spread",
                    sum < 0 ? "falls" : "rises", causes[i], sum / variance)));
    outcomes.back().parameters = parameters;
    outcomes.back().sensitivity =
        fmt::format("a correlation of {:.2g}", (sigmas + 1) / std::sqrt(variance));
  }
}

}  // namespace assay::process
