#include <fmt/format.h>

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "tests_battery/estimator/table.hpp"
#include "tests_battery/estimator/tests.hpp"

namespace assay::estimator {

const judge::Test coverage_test{
    "coverage", "The intervals hold the truth too seldom.",
    "The count of misses against the binomial law. The rate allowed is that of a normal interval "
    "5% too short and with the bias allowed, plus 1.5 times the stated errors' squared coefficient "
    "of variation, which covers skew and few degrees of freedom. Intervals that are given may "
    "never miss more than three times in four, nor once in four where one of 0.75 times the normal "
    "width holds the truth."};

namespace {

double count_misses(const Evidence& evidence, double target, double slack) {
  double misses = 0;
  for (std::size_t row = 0; row < evidence.rows.size(); ++row) {
    const Interval interval = interval_of(evidence.rows, row, evidence.profile);
    misses += interval.low - slack <= target && target <= interval.high + slack ? 0 : 1;
  }
  return misses;
}

// A normal interval's misses under the bias and the shortfall that are allowed, and the terms of
// order 1 / N that skew and few degrees of freedom add. Those grow with the squared variation of
// the stated errors: by a factor of 0.6 for normal draws, and up to 1.4 for a count of rare events.
// A small sample may well show too little of that variation.
double allowed_misses(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const Allowance& allowed = profile.allowance;
  const double usual = 0.05 + claim.known_shortfall;
  const double seen = profile.deviation / profile.stated - 1;
  const double shortfall = allowed.shortfall > allowed.excess
                               ? std::clamp(seen, usual, std::max(usual, allowed.shortfall))
                               : std::max(usual, claim.error_tolerance.value_or(0));
  const double reach = profile.multiplier / (1 + shortfall);
  const bool bounded = !rows.intervals.empty() && rows.coarse.empty() && !claim.bias_tolerance &&
                       profile.informative == profile.count;
  return std::min(bounded ? 0.75 : 1.0,
                  std::exp(stats::normal_tails(reach - allowed.bias).log_upper) +
                      std::exp(stats::normal_tails(reach + allowed.bias).log_upper) +
                      1.5 * profile.remoteness * profile.remoteness * (1 + 50 / profile.count));
}

double slack_of(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  return profile.rounding + claim.truth_error + profile.spacing / 2 +
         profile.multiplier * claim.stored.step(profile.stated) / 2;
}

// The misses that skew does not excuse: even a short normal interval holds the truth.
double needless_misses(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const double slack = slack_of(evidence);
  double misses = 0;
  for (std::size_t row = 0; row < rows.intervals.size() && claim.has_errors; ++row) {
    const auto [low, high] = rows.intervals[row];
    const bool near =
        std::abs(rows.estimates[row] - claim.truth) < 0.75 * profile.multiplier * rows.errors[row];
    misses += near && (claim.truth < low - slack || claim.truth > high + slack) ? 1 : 0;
  }
  return misses;
}

double log_p_of_misses(double count, double rate, double misses) {
  return stats::binomial_tails(count, rate, misses).inclusive().log_upper;
}

}  // namespace

std::string doubt_of_coverage(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  // Chance alone gives a doubt once in 30,000 runs.
  const auto clear = [&](double rate, double misses) {
    return log_p_of_misses(evidence.profile.count, rate, misses) < stats::normal_tails(4).log_upper;
  };
  if (const double needless = needless_misses(evidence); clear(1 - claim.level, needless)) {
    return fmt::format(
        "{:.1f}% of the {:g}% intervals miss the truth although it lies within {:.2g} "
        "standard errors of the estimate. They may be too short, or misplaced.",
        100 * needless / profile.count, 100 * claim.level, 0.75 * profile.multiplier);
  }
  // With intervals alone, no test of bias or spread stands behind this one.
  const double most = std::max(claim.has_errors ? 0.5 : 0.15, 2 * (1 - claim.level));
  if (!claim.bias_tolerance && !claim.error_tolerance && rows.coarse.empty() &&
      profile.informative == profile.count &&
      clear(std::min(most, 0.75), count_misses(evidence, claim.truth, slack_of(evidence)))) {
    return fmt::format(
        "Only {:.1f}% of the {:g}% intervals hold the truth. A sound method far from its "
        "limit may show that; make each replication larger.",
        100 * coverage_of(evidence), 100 * claim.level);
  }
  return "";
}

double coverage_of(const Evidence& evidence) {
  const double slack = evidence.profile.rounding + evidence.claim.truth_error;
  return 1 - count_misses(evidence, evidence.claim.truth, slack) / evidence.profile.count;
}

double allowed_coverage(const Evidence& evidence) { return 1 - allowed_misses(evidence); }

// Estimates on a lattice get half a step of grace, as in a continuity correction. A bias that is
// judged by its rate is taken out.
Outcome test_coverage(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const double slack = slack_of(evidence);
  const double misses =
      count_misses(evidence, claim.truth + (rows.coarse.empty() ? 0 : profile.bias), slack);
  const double allowed = allowed_misses(evidence);
  const double covered = coverage_of(evidence);
  // The variation is itself estimated, so the count proves no more than a test of signs could.
  const double in_all =
      std::max(log_p_of_misses(profile.count, allowed, misses), -profile.count * std::numbers::ln2);
  const double needless =
      log_p_of_misses(profile.count, std::max(0.25, 1 - claim.level), needless_misses(evidence));
  const double log_p =
      rows.intervals.empty() ? in_all : stats::log_bonferroni(std::min(in_all, needless), 2);
  Outcome outcome = coverage_test.outcome(
      "share that holds the truth", covered, log_p,
      fmt::format("{:.1f}% of the {:g}% intervals hold the truth, where {:.1f}% is allowed",
                  100 * covered, 100 * claim.level, 100 * (1 - allowed)));
  if (needless < in_all) {
    outcome.finding += ", and many miss a truth that lies close to their estimate";
  }
  const double visible = stats::visible_count(allowed * profile.count, sigmas) / profile.count;
  if (visible < 1) {
    outcome.sensitivity = fmt::format("a coverage of {:.1f}%", 100 * (1 - visible));
  }
  return outcome;
}

}  // namespace assay::estimator
