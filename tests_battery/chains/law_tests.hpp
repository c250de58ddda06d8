// Tests of one parameter against a law or against reference draws.
#pragma once

#include <vector>

#include "src/input/tables/table.hpp"
#include "src/laws/law.hpp"
#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

/// With a smaller bulk effective size, no error of a mean can be trusted.
constexpr double least_effective_size = 100;

inline bool has_enough_draws(const Diagnostic& diagnostic) {
  return diagnostic.ess_bulk >= least_effective_size;
}

/// "support", "extremes" and, given enough effective draws, "mean", "variance", "quantiles" and
/// "tails". Here and below, a precision is the one in effect.
std::vector<Outcome> test_law(const Analysed& parameter, std::span<const std::string> chain_names,
                              const laws::Law& law, const precision::Precision& precision,
                              double sigmas);

/// "mean", "variance", "quantiles" and "tails", if both have enough effective draws. They are
/// compared at the coarser of their precisions.
std::vector<Outcome> test_reference(const Analysed& parameter,
                                    const precision::Precision& precision,
                                    const Analysed& reference,
                                    const precision::Precision& reference_precision, double sigmas);

}  // namespace assay::chains
