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
    "of variation, which covers skew and few degrees of freedom."};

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
double allowed_misses(const Claim& claim, const Profile& profile) {
  const Allowance& allowed = profile.allowance;
  const double usual = 0.05 + claim.known_shortfall;
  const double seen = profile.deviation / profile.stated - 1;
  const double shortfall = allowed.shortfall > allowed.excess
                               ? std::clamp(seen, usual, std::max(usual, allowed.shortfall))
                               : std::max(usual, claim.error_tolerance.value_or(0));
  const double reach = profile.multiplier / (1 + shortfall);
  return std::min(1.0,
                  std::exp(stats::normal_tails(reach - allowed.bias).log_upper) +
                      std::exp(stats::normal_tails(reach + allowed.bias).log_upper) +
                      1.5 * profile.remoteness * profile.remoteness * (1 + 50 / profile.count));
}

}  // namespace

double coverage_of(const Evidence& evidence) {
  const double slack = evidence.profile.rounding + evidence.claim.truth_error;
  return 1 - count_misses(evidence, evidence.claim.truth, slack) / evidence.profile.count;
}

double allowed_coverage(const Evidence& evidence) {
  return 1 - allowed_misses(evidence.claim, evidence.profile);
}

// Estimates on a lattice get half a step of grace, as in a continuity correction. A bias that is
// judged by its rate is taken out.
Outcome test_coverage(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const double slack = profile.rounding + claim.truth_error + profile.spacing / 2 +
                       profile.multiplier * claim.stored.step(profile.stated) / 2;
  const double misses =
      count_misses(evidence, claim.truth + (rows.coarse.empty() ? 0 : profile.bias), slack);
  const double allowed = allowed_misses(claim, profile);
  const double covered = coverage_of(evidence);
  // The variation is itself estimated, so the count proves no more than a test of signs could.
  const double log_p =
      std::max(stats::binomial_tails(profile.count, allowed, misses).inclusive().log_upper,
               -profile.count * std::numbers::ln2);
  Outcome outcome = coverage_test.outcome(
      "share that holds the truth", covered, log_p,
      fmt::format("{:.1f}% of the {:g}% intervals hold the truth, where {:.1f}% is allowed",
                  100 * covered, 100 * claim.level, 100 * (1 - allowed)));
  const double visible = stats::visible_count(allowed * profile.count, sigmas) / profile.count;
  if (visible < 1) {
    outcome.sensitivity = fmt::format("a coverage of {:.1f}%", 100 * (1 - visible));
  }
  return outcome;
}

}  // namespace assay::estimator
