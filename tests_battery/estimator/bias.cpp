#include <fmt/format.h>

#include <algorithm>

#include "src/stats/tails.hpp"
#include "tests_battery/estimator/mean_bound.hpp"
#include "tests_battery/estimator/table.hpp"
#include "tests_battery/estimator/tests.hpp"

namespace assay::estimator {

const judge::Test bias_test{
    "bias", "The estimates miss the truth on average.",
    "The mean of estimate - truth, by a t test with Bernstein's term for a tail that the sample "
    "may have missed. A method that is not known to be unbiased is allowed a bias, in standard "
    "errors, of the largest of 0.05, the stated errors' coefficient of variation, and half the "
    "skewness. If the order of its bias is known, a larger one must fall as the size grows. It "
    "assumes that the tail beyond the sample is no heavier than the sample suggests."};

const judge::Test zero_error_test{
    "zero_error", "The estimator states that it is exact, and always gives one wrong value.",
    "It takes the place of the other tests if every stated error is zero. A rare event that adds "
    "at most 1 to an estimate is missed in n trials with probability at most (1 - gap)^n, where "
    "the gap is the distance from the truth. If that is not small, the run is inconclusive."};

namespace {

struct SideOfBias {
  double log_p = 0;
  /// The bias that would fail about half the time.
  double visible = 0;
};

// A few huge estimates swell the variance, and so hide a bias towards their own side. Cutting them
// down only lowers the mean, so a bias that remains is real.
double log_p_when_clipped(std::vector<double> misses, const Profile& profile, double allowed,
                          double slack) {
  const double ceiling = sample_quantile(misses, 0.9);
  for (double& miss : misses) {
    miss = std::min(miss, ceiling);
  }
  const double scale = root_mean_square(misses, sample_quantile(misses, 0.5));
  const MeanBound clipped(misses, {.informative = profile.informative});
  return scale > 0 ? clipped.log_p(std::min(allowed, 0.25) * scale + slack) : 0;
}

SideOfBias bias_towards(Side side, const Evidence& evidence, double allowed) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  std::vector<double> misses(rows.size());
  std::ranges::transform(rows.estimates, misses.begin(), [&](double estimate) {
    return sign_of(side) * (estimate - evidence.claim.truth);
  });
  const double slack = profile.rounding + claim.truth_error;
  const double bound = allowed * profile.deviation + slack;
  const MeanBound::Knowledge knowledge{profile.stated, profile.tails[opposite(side)],
                                       profile.informative};
  const MeanBound direct(misses, knowledge);
  SideOfBias found{direct.log_p(bound), bound + direct.margin(sigmas)};
  if (!rows.coarse.empty()) {
    // A bias that falls at even half its known rate leaves nothing of this difference.
    const double kept = std::pow(4.0, -claim.bias_order / 2);
    for (std::size_t i = 0; i < misses.size(); ++i) {
      misses[i] -= kept * sign_of(side) * (rows.coarse[i] - claim.truth);
    }
    const MeanBound lasting(misses, knowledge);
    return {std::max(found.log_p, lasting.log_p(bound)),
            std::max(found.visible, (bound + lasting.margin(sigmas)) / (1 - kept))};
  }
  if (profile.tails[side].index > 0.4 && profile.tails[opposite(side)].count == 0) {
    found.log_p = stats::log_bonferroni(
        std::min(found.log_p, log_p_when_clipped(std::move(misses), profile, allowed, slack)), 2);
  }
  return found;
}

}  // namespace

Outcome test_bias(const Evidence& evidence, double allowed) {
  const Profile& profile = evidence.profile;
  const SideOfBias low = bias_towards(below, evidence, allowed);
  const SideOfBias high = bias_towards(above, evidence, allowed);
  const double unit = profile.deviation > 0 ? profile.deviation : profile.stated;
  std::string finding = fmt::format(
      "the estimates average {:.7g} ± {:.2g} for a truth of {:.7g}: {} by {:.3g}, or {:.3g} of one "
      "estimate's error",
      evidence.claim.truth + profile.bias, profile.deviation / std::sqrt(profile.count),
      evidence.claim.truth, profile.bias > 0 ? "high" : "low", std::abs(profile.bias),
      std::abs(profile.bias) / unit);
  if (allowed > 0) {
    finding += fmt::format(", where {:.2g} is allowed", allowed);
  }
  if (!evidence.rows.coarse.empty()) {
    finding += allowed > 0 ? ", or more if it falls as the size grows"
                           : "; it is allowed if it falls as the size grows";
  }
  Outcome outcome = bias_test.outcome("mean error", profile.bias / unit,
                                      stats::log_bonferroni(std::min(low.log_p, high.log_p), 2),
                                      std::move(finding));
  if (const double visible = std::max(low.visible, high.visible); std::isfinite(visible)) {
    outcome.sensitivity =
        fmt::format("a bias of {:.2g}, or {:.2g} of one estimate's error", visible, visible / unit);
  }
  return outcome;
}

// An estimate that moves by at most 1 must move in a share `gap` of the trials to be unbiased.
Outcome test_zero_error(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const double gap = std::max(0.0, std::abs(profile.bias) - profile.rounding - claim.truth_error);
  const bool constant = profile.deviation <= profile.rounding;
  return zero_error_test.outcome(
      "mean error", profile.bias,
      constant ? profile.count * claim.trials * std::log1p(-std::min(gap, 0.5)) : 0,
      fmt::format("every stated error is zero, and the estimates {} {:.7g} for a truth of {:.7g}",
                  constant ? "are all" : "average",
                  constant ? rows.estimates[0] : claim.truth + profile.bias, claim.truth));
}

}  // namespace assay::estimator
