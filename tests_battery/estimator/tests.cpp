#include "tests_battery/estimator/tests.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "src/stats/continuous.hpp"
#include "src/support/text.hpp"
#include "tests_battery/estimator/table.hpp"

namespace assay::estimator {
namespace {

// A default allowance beyond these prevents a failure, but does not earn a pass.
constexpr Allowance most_for_a_pass{.bias = 0.25, .excess = 0.15, .shortfall = 0.15};

bool decisive(const Outcome& outcome, const Evidence& evidence) {
  return outcome.log10_p * std::numbers::ln10 <= stats::normal_tails(evidence.sigmas).log_upper;
}

// The method has no variance, and hits the truth.
bool is_exact(const Evidence& evidence) {
  const Profile& profile = evidence.profile;
  return std::max({profile.deviation, profile.stated,
                   std::abs(profile.bias) - evidence.claim.truth_error}) <=
         1e-13 * std::abs(evidence.claim.truth);
}

std::string doubt_from_allowances(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  const auto excuse = [&](std::string_view what, std::string_view option) {
    return fmt::format(
        "{}, but the stated errors vary by {:.0f}%, and a sound method so far from its limit may "
        "show that much. Make each replication larger, or say what is allowed with {}.",
        what, 100 * evidence.profile.variation, option);
  };
  if (!claim.bias_tolerance && profile.allowance.bias > most_for_a_pass.bias &&
      decisive(test_bias(evidence, most_for_a_pass.bias), evidence)) {
    return excuse(fmt::format("The bias is {:.2g} of one estimate's error",
                              profile.bias / std::max(profile.deviation, profile.rounding)),
                  "--bias-tolerance");
  }
  Allowance most = most_for_a_pass;
  most.excess += claim.known_shortfall;
  most.shortfall += claim.known_shortfall;
  if (claim.has_errors && !claim.error_tolerance && profile.allowance.shortfall > most.shortfall &&
      decisive(test_spread(evidence, most), evidence)) {
    return excuse(fmt::format("The real error is {:.3g} times the stated one",
                              profile.deviation / profile.stated),
                  "--error-tolerance");
  }
  return "";
}

}  // namespace

std::vector<Outcome> test_replications(const Evidence& evidence) {
  const Allowance& allowance = evidence.profile.allowance;
  std::vector<Outcome> outcomes =
      evidence.profile.informative == 0
          ? std::vector{test_zero_error(evidence)}
          : std::vector{test_bias(evidence, allowance.bias), test_spread(evidence, allowance),
                        test_coverage(evidence)};
  std::erase_if(outcomes, [&claim = evidence.claim](const Outcome& outcome) {
    return (outcome.test == spread_test.name && !claim.has_errors) ||
           (outcome.test == bias_test.name && !claim.has_estimates);
  });
  for (Outcome& outcome : outcomes) {
    outcome.asymptotic = true;
  }
  if (evidence.profile.informative > 0) {
    outcomes.push_back(test_copies(evidence.rows));
  }
  return outcomes;
}

std::string doubt_about(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  if (is_exact(evidence)) {
    return "";
  }
  if (profile.informative < least_replications) {
    return fmt::format(
        "The stated error is zero in {} of {} replications, as when an event is too rare to be "
        "met; a pass needs {} with an error above zero. Make each replication larger, or use "
        "importance sampling.",
        grouped(static_cast<std::uint64_t>(profile.count - profile.informative)),
        grouped(rows.size()), least_replications);
  }
  if (!claim.has_estimates) {
    return doubt_of_coverage(evidence);
  }
  if (profile.tail.hopeless()) {
    return fmt::format(
        "The stated errors have so heavy a tail (index {:.2g}) that unseen replications could make "
        "up any bias. More replications may settle it; a proposal with lighter weights will.",
        profile.tail.index);
  }
  if (profile.rounding > profile.stated) {
    return fmt::format(
        "The estimates are rounded by up to {:.2g}, which is more than their stated error of "
        "{:.2g}. Write them with more digits.",
        profile.rounding, profile.stated);
  }
  if (std::string doubt = doubt_from_allowances(evidence); !doubt.empty()) {
    return doubt;
  }
  Profile light = profile;
  light.tails = {};
  if (decisive(test_bias({rows, claim, light, sigmas}, profile.allowance.bias), evidence)) {
    return fmt::format(
        "The bias is {:.2g} of one estimate's error, but a heavy tail that these replications "
        "missed could make it up. More replications would settle it.",
        profile.bias / std::max(profile.deviation, profile.rounding));
  }
  if (!claim.has_errors) {
    return doubt_of_coverage(evidence);
  }
  // One wild estimate swamps the variance, so that no test can see anything.
  const double median = sample_quantile(rows.estimates, 0.5);
  const auto wildest = std::ranges::max_element(
      rows.estimates, {}, [=](double estimate) { return std::abs(estimate - median); });
  if (profile.deviation > 3 * profile.stated + 2 * profile.rounding &&
      claim.error_tolerance.value_or(0) < 1) {
    return fmt::format(
        "The real error is {:.3g} times the stated one, but that rests on too few replications to "
        "fail; the furthest is number {}, at {:.7g}. More replications would settle it.",
        profile.deviation / profile.stated, wildest - rows.estimates.begin() + 1, *wildest);
  }
  if (profile.stated > 3 * profile.deviation + 2 * profile.rounding &&
      claim.error_tolerance.value_or(0) < 1) {
    return fmt::format(
        "The real error is {:.3g} times the stated one, but that rests on too few replications to "
        "fail; the largest stated error is that of number {}. More replications would settle it.",
        profile.deviation / profile.stated,
        std::ranges::max_element(rows.errors) - rows.errors.begin() + 1);
  }
  return doubt_of_coverage(evidence);
}

std::vector<std::string> warnings_about(const Evidence& evidence) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  std::vector<std::string> warnings;
  if (profile.informative == 0 || is_exact(evidence)) {
    return warnings;
  }
  if (profile.informative < profile.count) {
    warnings.push_back(fmt::format(
        "The stated error is zero in {} of {} replications, as when they miss a rare event.",
        grouped(static_cast<std::uint64_t>(profile.count - profile.informative)),
        grouped(rows.size())));
  }
  if (std::string copies = warning_of_copies(rows); !copies.empty()) {
    warnings.push_back(std::move(copies));
  }
  if (profile.tail.index > 0.5) {
    warnings.push_back(
        fmt::format("The stated errors have a tail index of {:.2g}. Above 0.5 the variance may be "
                    "infinite, and "
                    "one replication's error means little.",
                    profile.tail.index));
  }
  if (claim.has_estimates && !claim.bias_tolerance && rows.coarse.empty() &&
      profile.deviation > 0 && decisive(test_bias(evidence, 0), evidence)) {
    warnings.push_back(fmt::format(
        "There is a clear bias of {:.2g} of one estimate's error. If the method is meant to be "
        "exactly unbiased, give --bias-tolerance 0.",
        profile.bias / profile.deviation));
  }
  if (claim.has_errors && !claim.error_tolerance && decisive(test_spread(evidence, {}), evidence)) {
    warnings.push_back(
        fmt::format("The real error is clearly {:.3g} times the stated one. If the squared error "
                    "is meant to be "
                    "exactly unbiased, give --error-tolerance 0.",
                    profile.deviation / profile.stated));
  }
  const double covered = coverage_of(evidence);
  const double chance = std::sqrt(claim.level * (1 - claim.level) / profile.count);
  if (covered < claim.level - 0.01 - 4 * chance) {
    warnings.push_back(fmt::format(
        "Only {:.1f}% of the {:g}% intervals hold the truth, as skew or a small size may cause.",
        100 * covered, 100 * claim.level));
  }
  return warnings;
}

}  // namespace assay::estimator
