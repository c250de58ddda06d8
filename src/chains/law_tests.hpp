// Tests of one parameter against a law or against reference draws.
#pragma once

#include <vector>

#include "src/chains/analysed.hpp"
#include "src/input/table.hpp"
#include "src/laws/law.hpp"

namespace assay::chains {

/// With a smaller bulk effective size, no error of a mean can be trusted.
constexpr double least_effective_size = 100;

inline bool has_enough_draws(const Diagnostic& diagnostic) {
  return diagnostic.ess_bulk >= least_effective_size;
}

/// "support" and, given enough effective draws, "mean", "variance" and "quantiles".
std::vector<Outcome> test_law(const Analysed& parameter, std::span<const std::string> chain_names,
                              const laws::Law& law, const input::Precision& precision,
                              double sigmas);

/// "mean", "variance" and "quantiles", if both have enough effective draws.
std::vector<Outcome> test_reference(const Analysed& parameter, const Analysed& reference,
                                    double sigmas);

}  // namespace assay::chains
