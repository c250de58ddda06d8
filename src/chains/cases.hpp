#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "src/laws/law.hpp"

namespace assay::chains {

/// What a parameter is compared with, and what came of it.
struct Case {
  const laws::Law* law = nullptr;
  std::optional<std::size_t> reference;
  bool done = false;
  bool finite = true;
  Diagnostic diagnostic;
  Diagnostic of_reference;
  std::vector<Outcome> outcomes;
};

/// Why the parameters have too few effective draws for a pass; empty if they have enough.
std::string obstacle_to_pass(std::span<const Case> cases);

/// The mean and standard deviation of each parameter, beside those that it should have.
std::vector<Figure> figures_of(std::span<const Case> cases);

}  // namespace assay::chains
