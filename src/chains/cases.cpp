#include "src/chains/cases.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/chains/law_tests.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// Why it rules out a pass; empty if it does not. With nothing claimed of it, a parameter may be
// constant or undefined.
std::string obstacle_of(const Case& one) {
  const auto& [law, reference, done, finite, diagnostic, of_reference, outcomes] = one;
  const bool both_constant = reference && diagnostic.constant && of_reference.constant &&
                             diagnostic.mean == of_reference.mean;
  const bool claimed = law != nullptr || (reference && !both_constant);
  const bool undefined_draws = !finite && std::isnan(diagnostic.ess_bulk);
  if (!claimed && (diagnostic.constant || undefined_draws)) {
    return "";
  }
  const bool own = !has_enough_draws(diagnostic);
  if (!own && (!reference || has_enough_draws(of_reference))) {
    return "";
  }
  const Diagnostic& lacking = own ? diagnostic : of_reference;
  const std::string name = (own ? "" : "the reference for ") + in_quotes(diagnostic.name);
  return lacking.constant ? name + " never moves"
         : std::isnan(lacking.ess_bulk)
             ? name + " has no effective size"
             : fmt::format("{} has only {}", name, std::floor(lacking.ess_bulk));
}

}  // namespace

std::string obstacle_to_pass(std::span<const Case> cases) {
  const Case* worst = nullptr;
  std::size_t count = 0;
  for (const Case& one : cases) {
    if (!obstacle_of(one).empty()) {
      worst = count++ == 0 || one.diagnostic.ess_bulk < worst->diagnostic.ess_bulk ? &one : worst;
    }
  }
  if (worst != nullptr) {
    return fmt::format(
        "A pass needs {} effective draws, but {}{}.", least_effective_size, obstacle_of(*worst),
        count > 1
            ? fmt::format(", and {} more fall{} short", grouped(count - 1), count == 2 ? "s" : "")
            : "");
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
