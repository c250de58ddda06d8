#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "src/laws/law.hpp"
#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

/// What a parameter is compared with, and what came of it.
struct Case {
  const laws::Law* law = nullptr;
  std::optional<std::size_t> reference;
  bool done = false;
  bool finite = true;
  /// As in `Agreement`.
  bool doubtful = false;
  /// Its law is so narrow that rounding could excuse a clear departure.
  bool blurred = false;
  /// It and its reference hold one value throughout, up to their rounding.
  bool same_constant = false;
  /// As `find_stall` and `other_effective_size` give them.
  std::string stall;
  double other_effective_size = laws::infinity;
  Diagnostic diagnostic;
  Diagnostic of_reference;
  std::vector<Outcome> outcomes;
};

/// The effective size that a pass needs besides the bulk's, or infinity if none is in doubt. With a
/// high R-hat it is the least for the spread and the tails, and with a NaN that of the ranks.
double other_effective_size(const Analysed& parameter);

/// Why the parameters, in this many chains, cannot support a pass; empty if they can.
std::string obstacle_to_pass(std::span<const Case> cases, std::size_t chains);

/// The mean and standard deviation of each parameter, beside those that it should have.
std::vector<Figure> figures_of(std::span<const Case> cases);

}  // namespace assay::chains
