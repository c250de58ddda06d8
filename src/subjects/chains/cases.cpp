#include "src/subjects/chains/cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/support/text.hpp"
#include "tests_battery/chains/law_tests.hpp"

namespace assay::chains {
namespace {

// Above this R-hat, chains differ to the eye.
constexpr double high_rhat = 1.1;

// Its lack of effective draws; empty if it has enough. With nothing claimed of it, a parameter may
// be constant or undefined.
std::string obstacle_of(const Case& one) {
  const Diagnostic& diagnostic = one.diagnostic;
  if (one.other_effective_size < least_effective_size &&
      (has_enough_draws(diagnostic) || std::isnan(diagnostic.ess_bulk))) {
    return fmt::format("{} has only {}{}", in_quotes(diagnostic.name),
                       std::floor(one.other_effective_size),
                       has_enough_draws(diagnostic) ? " for its spread or its tails" : "");
  }
  const bool claimed = one.law != nullptr || (one.reference && !one.same_constant);
  const bool undefined_draws = !one.finite && std::isnan(diagnostic.ess_bulk);
  if (!claimed && (diagnostic.constant || undefined_draws)) {
    return "";
  }
  const bool own = !has_enough_draws(diagnostic);
  if (!own && (!one.reference || has_enough_draws(one.of_reference))) {
    return "";
  }
  const Diagnostic& lacking = own ? diagnostic : one.of_reference;
  const std::string name = (own ? "" : "the reference for ") + in_quotes(diagnostic.name);
  return lacking.constant ? name + " never moves"
         : std::isnan(lacking.ess_bulk)
             ? name + " has no effective size"
             : fmt::format("{} has only {}", name, std::floor(lacking.ess_bulk));
}

// A sentence and a space if R-hat is high; otherwise empty.
std::string seeming_difference(const Diagnostic& diagnostic, std::size_t chains) {
  return diagnostic.rhat > high_rhat && !std::isnan(diagnostic.ess_bulk)
             ? fmt::format(
                   "The {} seem to differ in {} (R-hat {:.3g}), but mix too slowly to prove it. ",
                   chains > 1 ? "chains" : "halves of the chain", in_quotes(diagnostic.name),
                   diagnostic.rhat)
             : "";
}

}  // namespace

double other_effective_size(const Analysed& parameter) {
  const Halves& halves = parameter.halves;
  const auto size = [&](const std::vector<double>& series) {
    return series.empty() ? laws::infinity
                          : std::fmin(effective_size({series, 2 * halves.chains}), laws::infinity);
  };
  if (std::isnan(parameter.diagnostic.ess_bulk)) {
    return size(halves.bulk);
  }
  return parameter.diagnostic.rhat > high_rhat
             ? std::fmin(size(halves.folded), parameter.diagnostic.ess_tail)
             : laws::infinity;
}

std::string obstacle_to_pass(std::span<const Case> cases, std::size_t chains) {
  const auto stalls = [](const Case& one) { return !one.stall.empty(); };
  if (const auto stalled = std::ranges::find_if(cases, stalls); stalled != cases.end()) {
    return fmt::format("A chain seems to stall in {}: {}.", in_quotes(stalled->diagnostic.name),
                       stalled->stall);
  }
  const Case* worst = nullptr;
  std::size_t count = 0;
  for (const Case& one : cases) {
    if (!obstacle_of(one).empty()) {
      worst = count++ == 0 || one.diagnostic.ess_bulk < worst->diagnostic.ess_bulk ? &one : worst;
    }
  }
  if (worst != nullptr) {
    return fmt::format(
        "{}A pass needs {} effective draws, but {}{}.",
        seeming_difference(worst->diagnostic, chains), least_effective_size, obstacle_of(*worst),
        count > 1
            ? fmt::format(", and {} more fall{} short", grouped(count - 1), count == 2 ? "s" : "")
            : "");
  }
  if (const auto narrow = std::ranges::find_if(cases, &Case::blurred); narrow != cases.end()) {
    return fmt::format("The law of {} is hardly wider than the rounding of its draws.",
                       in_quotes(narrow->diagnostic.name));
  }
  if (const auto open = std::ranges::find_if(cases, &Case::doubtful); open != cases.end()) {
    return fmt::format(
        "The chains differ a little in {}, as they would if a faint part of it mixed too "
        "slowly for their length. Longer chains would settle it.",
        in_quotes(open->diagnostic.name));
  }
  return std::ranges::any_of(cases, has_enough_draws, &Case::diagnostic)
             ? ""
             : "Every parameter is constant or undefined, so there is nothing to test.";
}

std::vector<Figure> figures_of(std::span<const Case> cases) {
  std::vector<Figure> figures;
  for (const Case& one : cases) {
    const Diagnostic& seen = one.diagnostic;
    if (!one.finite || !std::isfinite(seen.mcse_mean)) {
      continue;
    }
    if (one.law != nullptr && one.law->mean && one.law->variance) {
      figures.push_back({"mean of " + seen.name, seen.mean, one.law->mean, seen.mcse_mean});
      figures.push_back({"sd of " + seen.name, seen.sd, std::sqrt(*one.law->variance)});
    } else if (one.reference && std::isfinite(one.of_reference.mcse_mean)) {
      figures.push_back({"mean of " + seen.name, seen.mean, one.of_reference.mean,
                         std::hypot(seen.mcse_mean, one.of_reference.mcse_mean)});
      figures.push_back({"sd of " + seen.name, seen.sd, one.of_reference.sd});
    }
  }
  return figures;
}

}  // namespace assay::chains
