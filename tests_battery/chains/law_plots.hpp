// Plots of one parameter's draws against a law or against reference draws.
#pragma once

#include <vector>

#include "assay/run/result.hpp"
#include "src/input/tables/table.hpp"
#include "src/laws/law.hpp"
#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

/// Draws, with the diagnostic that names them and gives their effective size.
struct Diagnosed {
  Draws draws;
  const Diagnostic& diagnostic;
};

/// A histogram and the difference of the cdfs; none unless all draws are finite. If a test against
/// the law `failed`, what lies outside the band is marked as at fault.
std::vector<Plot> law_plots(const Diagnosed& parameter, const laws::Law& law,
                            const precision::Precision& precision, bool failed);

/// The same, with a band that allows for the effective sizes of both.
std::vector<Plot> reference_plots(const Diagnosed& parameter, const Diagnosed& reference,
                                  bool failed);

}  // namespace assay::chains
