// The usual summaries of a set of chains. All may be called from several threads at once.
#pragma once

#include <string>

#include "assay/run/result.hpp"
#include "tests_battery/chains/draws.hpp"
#include "tests_battery/chains/split_ranks.hpp"

namespace assay::chains {

/// R-hat, the bulk and tail effective sizes and the Monte Carlo error are those of Vehtari, Gelman,
/// Simpson, Carpenter and Bürkner (2021), as R's package posterior computes them. It needs at least
/// one draw.
Diagnostic diagnose(std::string name, const Draws& draws);

/// The same, for a caller that has cut and ranked the draws already.
Diagnostic diagnose(std::string name, const Draws& draws, const Halves& halves);

/// The effective size for the mean, of the chains as they are: neither split nor ranked. It is NaN
/// for equal or non-finite draws, and for chains shorter than 3.
double effective_size(const Draws& draws);

/// Whether every chain keeps one value throughout.
bool none_moves(const Draws& draws);

}  // namespace assay::chains
