#include <fmt/format.h>

#include "src/stats/tails.hpp"
#include "tests_battery/estimator/mean_bound.hpp"
#include "tests_battery/estimator/table.hpp"
#include "tests_battery/estimator/tests.hpp"

namespace assay::estimator {

const judge::Test spread_test{
    "spread", "The stated errors do not match the real spread of the estimates.",
    "The mean of (estimate - mean)^2 - error^2, by the same test as the bias. A method whose "
    "squared error is not known to be unbiased is allowed a factor of 1.05 plus the stated errors' "
    "squared coefficient of variation, either way."};

namespace {

struct SideOfSpread {
  double log_p = 0;
  /// The factor between the real and the stated errors that would fail about half the time.
  double visible = 0;
};

// Tests that the estimates' spread lies no further to this side of the stated errors than is
// allowed.
//
// A huge draw adds alike to a squared deviation and to its squared error, so their difference has
// mean 0 even in a sample that has missed the tail. Its variance may then seem far too small, so it
// is taken as at least that of the squared errors, and that of the squares of normal deviations.
//
// A sample whose variance is small by chance also seems sure of it. So a spread that is too narrow
// is measured between the square roots, where the noise depends less on the value, and gets a
// grace of order 1 / count for the long tail that such a sample may lack.
SideOfSpread spread_towards(Side side, const Evidence& evidence, double allowed) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const double sign = sign_of(side);
  const double scale = std::max(profile.deviation, profile.stated);
  const double grace = side == below ? std::sqrt(1 + 40 / profile.count) : 1;
  const double factor = std::pow((1 + allowed) * grace, sign) / scale;
  const double unbiasing = profile.count / (profile.count - 1);
  const double rounding = profile.rounding + claim.stored.step(profile.stated) / 2;
  std::vector<double> squares(rows.size());
  std::vector<double> differences(rows.size());
  double stated = 0;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double deviation = (rows.estimates[i] - claim.truth - profile.bias) / scale;
    squares[i] = std::pow(std::max(0.0, rows.errors[i] + sign * rounding) * factor, 2);
    differences[i] = sign * (unbiasing * deviation * deviation - squares[i]);
    stated += squares[i] / profile.count;
  }
  const double real = std::pow(profile.deviation / scale, 2);
  const MeanBound test(differences,
                       {.least_deviation = std::max(root_mean_square(squares, stated),
                                                    std::numbers::sqrt2 * std::min(real, stated)),
                        .informative = profile.informative});
  const double gap = std::sqrt(stated) - std::sqrt(std::max(real, stated / 25));
  const double margin = test.margin(sigmas) / std::max(std::min(real, stated), 1e-300);
  return {test.log_p(side == below && gap > 0 ? gap * gap : 0),
          (1 + allowed) * grace * (1 + margin / 2)};
}

}  // namespace

Outcome test_spread(const Evidence& evidence, const Allowance& allowed) {
  const Profile& profile = evidence.profile;
  const SideOfSpread wider = spread_towards(above, evidence, allowed.shortfall);
  const SideOfSpread narrower = spread_towards(below, evidence, allowed.excess);
  const double ratio = profile.deviation / profile.stated;
  std::string finding = fmt::format(
      "the estimates have a standard deviation of {:.4g}, which is {:.3g} times the stated error "
      "of "
      "{:.4g}",
      profile.deviation, ratio, profile.stated);
  if (allowed.shortfall > 0) {
    finding += fmt::format(", where {:.3g} to {:.3g} times is allowed", 1 / (1 + allowed.excess),
                           1 + allowed.shortfall);
  }
  Outcome outcome = spread_test.outcome(
      "real over stated error", ratio,
      stats::log_bonferroni(std::min(wider.log_p, narrower.log_p), 2), std::move(finding));
  if (const double visible = std::max(wider.visible, narrower.visible); visible < 100) {
    outcome.sensitivity = fmt::format("stated errors that are off by a factor of {:.3g}", visible);
  }
  return outcome;
}

}  // namespace assay::estimator
