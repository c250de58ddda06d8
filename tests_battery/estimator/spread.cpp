#include <fmt/format.h>

#include "src/stats/tails.hpp"
#include "tests_battery/estimator/mean_bound.hpp"
#include "tests_battery/estimator/tests.hpp"

namespace assay::estimator {
namespace {

// Tests that the estimates' spread lies no further to this side of the stated errors than is
// allowed. Squares are in units of `scale`.
//
// A huge draw adds alike to a squared deviation and to its squared error, so their difference has
// mean 0 even in a sample that has missed the tail. Its variance may then seem far too small, so it
// is taken as at least that of the squared errors.
MeanBound spread_towards(Side side, const Evidence& evidence, double allowed, double scale) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const double sign = sign_of(side);
  const double factor = std::pow(1 + allowed, sign) / scale;
  const double unbiasing = profile.count / (profile.count - 1);
  const double rounding = profile.rounding + claim.stored.step(profile.stated) / 2;
  std::vector<double> squares(rows.size());
  std::vector<double> differences(rows.size());
  double mean_square = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double deviation = (rows.estimates[i] - claim.truth - profile.bias) / scale;
    squares[i] = std::pow(std::max(0.0, rows.errors[i] + sign * rounding) * factor, 2);
    differences[i] = sign * (unbiasing * deviation * deviation - squares[i]);
    mean_square += squares[i] / profile.count;
  }
  return {differences,
          {.least_deviation = root_mean_square(squares, mean_square),
           .informative = profile.informative}};
}

}  // namespace

Outcome test_spread(const Evidence& evidence, double allowed) {
  const Profile& profile = evidence.profile;
  const double scale = std::max(profile.deviation, profile.stated);
  const MeanBound wider = spread_towards(above, evidence, allowed, scale);
  const MeanBound narrower = spread_towards(below, evidence, allowed, scale);
  const double ratio = profile.deviation / profile.stated;
  std::string finding = fmt::format(
      "the estimates have a standard deviation of {:.4g}, which is {:.3g} times the stated error "
      "of "
      "{:.4g}",
      profile.deviation, ratio, profile.stated);
  if (allowed > 0) {
    finding += fmt::format(", where a factor of {:.3g} either way is allowed", 1 + allowed);
  }
  Outcome outcome = check::make_outcome(
      "spread", "real over stated error", ratio,
      stats::log_bonferroni(std::min(wider.log_p(0), narrower.log_p(0)), 2), std::move(finding));
  const double margin = std::max(wider.margin(evidence.sigmas), narrower.margin(evidence.sigmas));
  if (std::isfinite(margin)) {
    outcome.sensitivity = fmt::format("stated errors that are off by a factor of {:.3g}",
                                      (1 + allowed) * std::sqrt(1 + margin));
  }
  return outcome;
}

}  // namespace assay::estimator
