#include "src/subjects/estimator/trial.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/subjects/estimator/plots.hpp"
#include "tests_battery/estimator/table.hpp"

namespace assay::estimator {
namespace {

// Squares and sums of such values stay finite.
constexpr double largest_value = 1e150;

std::string flaw_in(const Estimate& estimate) {
  if (std::isnan(estimate.value) || std::abs(estimate.value) > largest_value) {
    return fmt::format("the estimate is {}; it must be finite, and within 1e150", estimate.value);
  }
  if (estimate.error < 0) {
    return fmt::format("the standard error is negative ({}); it must be positive", estimate.error);
  }
  if (std::isnan(estimate.error) || estimate.error > largest_value) {
    return fmt::format("the standard error is {}; it must be finite, and within 1e150",
                       estimate.error);
  }
  if (const auto& ends = estimate.interval;
      ends && (std::isnan(ends->low) || std::isnan(ends->high) || ends->low > ends->high)) {
    return fmt::format("the interval from {} to {} does not run upwards", ends->low, ends->high);
  }
  return "";
}

// A replication with no hit of a rare event, or nothing but hits.
bool may_have_no_error(double estimate, double truth) {
  return (estimate == 0 && truth != 0) || (estimate == 1 && truth > 0 && truth < 1);
}

bool has_failed(const Result& result, std::string_view test, const Quantity& quantity) {
  return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
    return outcome.verdict == Verdict::fail && (test.empty() || outcome.test == test) &&
           (outcome.parameters.empty() || outcome.parameters[0].text() == quantity.name);
  });
}

void add_figures(const Quantity& quantity, const Evidence& evidence, std::vector<Figure>& figures) {
  const auto& [rows, claim, profile, sigmas] = evidence;
  figures.push_back({quantity.named("mean estimate"), claim.truth + profile.bias, claim.truth,
                     profile.deviation / std::sqrt(profile.count)});
  figures.push_back({quantity.named("standard deviation of the estimates"), profile.deviation});
  figures.push_back({quantity.named("stated error"), profile.stated});
  if (claim.truth != 0 && quantity.name.empty()) {
    figures.push_back(
        {"relative error", root_mean_square(rows.estimates, claim.truth) / std::abs(claim.truth)});
  }
  const double covered = coverage_of(evidence);
  figures.push_back({quantity.named("coverage"), covered, claim.level,
                     std::sqrt(covered * (1 - covered) / profile.count)});
}

bool beyond_allowance(const Outcome& outcome, const Evidence& evidence) {
  const Allowance& allowed = evidence.profile.allowance;
  if (outcome.test == spread_test.name) {
    return allowed.shortfall > 0 &&
           (outcome.value > 1 + allowed.shortfall || outcome.value * (1 + allowed.excess) < 1);
  }
  if (outcome.test == bias_test.name) {
    return allowed.bias > 0 && evidence.rows.coarse.empty() &&
           std::abs(outcome.value) > allowed.bias;
  }
  return outcome.test == coverage_test.name && outcome.value < allowed_coverage(evidence);
}

// A pass beside a figure that is not allowed would read as a contradiction.
void explain_passes(const Quantity& quantity, const Evidence& evidence, Result& result) {
  for (Outcome& outcome : result.results) {
    if (outcome.verdict == Verdict::pass && beyond_allowance(outcome, evidence) &&
        (outcome.parameters.empty() || outcome.parameters[0].text() == quantity.name)) {
      outcome.finding += "; it does not fail, as these replications do not prove the difference";
    }
  }
}

std::string likely_slip(const Result& result, const Quantity& quantity, const Profile& profile) {
  if (has_failed(result, zero_error_test.name, quantity)) {
    return "A pathwise gradient gives this where the integrand jumps, as an indicator does; use "
           "the "
           "score function. So does a method that never draws where the integrand is not zero.";
  }
  if (has_failed(result, copies_test.name, quantity)) {
    return "Several replications may share one seed, as when each worker or batch starts from the "
           "same state.";
  }
  if (has_failed(result, bias_test.name, quantity) ||
      !has_failed(result, spread_test.name, quantity)) {
    return has_failed(result, bias_test.name, quantity) &&
                   std::abs(profile.bias) < 5e-4 * std::abs(quantity.claim.truth) &&
                   result.subject.source != "built-in"
               ? "The bias is only in the truth's fourth digit or beyond. If the truth is rounded, "
                 "give more digits, or --truth-error."
               : "";
  }
  if (profile.deviation <= profile.rounding) {
    return "Every replication gives the same estimate, as if all had one seed.";
  }
  if (std::abs(std::log(profile.deviation * profile.deviation / profile.stated)) < 0.1) {
    return "The stated errors match the variance of the estimates, not its square root.";
  }
  const double ratio = profile.stated / profile.deviation;
  if (ratio > 5) {
    return fmt::format(
        "The stated error may be that of one draw, not divided by the square root of a size near "
        "{:.0f}.",
        ratio * ratio);
  }
  return fmt::format("Draws that are {} correlated, such as {}, may be counted as independent.",
                     ratio > 1 ? "negatively" : "positively",
                     ratio > 1 ? "antithetic pairs or strata" : "the steps of a chain");
}

}  // namespace

std::string Quantity::named(const std::string& text) const {
  return name.empty() ? text : fmt::format("{}: {}", name, text);
}

// A zero error is an Error as soon as the estimates or errors are seen to vary. Until then it may
// be a method that always gives one wrong value, which should fail.
void ReplicationTrial::add(std::size_t quantity, const Estimate& estimate,
                           const std::function<std::string()>& place) {
  const Claim& claim = quantities_[quantity].claim;
  Replications& rows = quantities_[quantity].rows;
  if (const std::string flaw = flaw_in(estimate); !flaw.empty()) {
    throw Error(fmt::format("{}: {}", place(), flaw));
  }
  if (rows.size() > 0 && estimate.interval.has_value() == rows.intervals.empty()) {
    throw Error(fmt::format("{}: some replications give an interval, and others none", place()));
  }
  rows.estimates.push_back(estimate.value);
  rows.errors.push_back(estimate.error);
  if (estimate.interval) {
    rows.intervals.push_back(*estimate.interval);
  }
  if (foreign_ && zero_error_.empty() && estimate.error == 0 &&
      !may_have_no_error(estimate.value, claim.truth)) {
    zero_error_ = fmt::format(
        "{}: the standard error is zero; it must be positive, unless the estimate is 0 because it "
        "met no rare event",
        place());
  }
  varied_ = varied_ || estimate.error > 0 || estimate.value != rows.estimates[0];
  if (varied_ && !zero_error_.empty()) {
    throw Error(zero_error_);
  }
}

std::vector<Outcome> ReplicationTrial::look(double sigmas) {
  sigmas_ = sigmas;
  std::vector<Outcome> outcomes;
  for (const auto& [name, claim, rows] : quantities_) {
    if (rows.size() < 2) {
      continue;
    }
    for (Outcome& outcome : test_replications({rows, claim, Profile(rows, claim), sigmas})) {
      if (!name.empty()) {
        outcome.parameters = {{"of", name}};
      }
      outcomes.push_back(std::move(outcome));
    }
  }
  return outcomes;
}

std::string ReplicationTrial::undecided() const {
  if (!zero_error_.empty()) {
    return fmt::format("On {}.", zero_error_);
  }
  for (const Quantity& quantity : quantities_) {
    const Profile profile(quantity.rows, quantity.claim);
    if (const std::string doubt = doubt_about({quantity.rows, quantity.claim, profile, sigmas_});
        !doubt.empty()) {
      return quantity.named(doubt);
    }
  }
  return "";
}

void ReplicationTrial::describe(Result& result) {
  if (quantities_[0].rows.size() < 2) {
    return;
  }
  const auto failed = std::ranges::find_if(
      quantities_, [&](const Quantity& quantity) { return has_failed(result, "", quantity); });
  const auto shown =
      static_cast<std::size_t>(failed == quantities_.end() ? 0 : failed - quantities_.begin());
  for (const Quantity& quantity : quantities_) {
    const Profile profile(quantity.rows, quantity.claim);
    const Evidence evidence{quantity.rows, quantity.claim, profile, sigmas_};
    add_figures(quantity, evidence, result.figures);
    explain_passes(quantity, evidence, result);
    if (result.verdict != Verdict::fail) {
      for (const std::string& warning : warnings_about(evidence)) {
        result.warnings.push_back(quantity.named(warning));
      }
    }
  }
  const Quantity& quantity = quantities_[shown];
  const Profile profile(quantity.rows, quantity.claim);
  result.likely_cause = likely_slip(result, quantity, profile);
  describe_source(result, shown, profile);
  result.plots.push_back(interval_plot(quantity, profile));
}

judge::Plan replication_plan(const Options& options) {
  return {.subject = {},
          .tests = replication_tests(),
          .sizes = {.quick = 400, .standard = 2000, .deep = 40'000},
          .least = least_replications,
          .first_look = 256,
          .step = 1024,
          .stop = Stop(options.interrupt, options.seconds),
          .start = {}};
}

void check_claim(const Claim& claim) {
  const auto within = [](std::string_view name, double value, double least, double most) {
    if (std::isnan(value) || value < least || value > most) {
      throw Error(fmt::format("{} must be from {} to {}, not {}", name, least, most, value));
    }
  };
  within("--truth", claim.truth, -largest_value, largest_value);
  within("--truth-error", claim.truth_error, 0, largest_value);
  within("--level", claim.level, 0.5, 0.9999);
  within("--bias-tolerance", claim.bias_tolerance.value_or(0), 0, 1000);
  within("--error-tolerance", claim.error_tolerance.value_or(0), 0, 1000);
  within("the order of the bias", claim.bias_order, 0.1, 10);
}

}  // namespace assay::estimator
