// Plots of one parameter's chains. Each shows at most 8 chains and 4,000 points, at any length.
#pragma once

#include <string_view>
#include <vector>

#include "assay/run/plot.hpp"
#include "src/chains/draws.hpp"

namespace assay::chains {

/// The trace, rank and autocorrelation plots, in this order. The last two are left out for draws
/// that are all equal, not all finite, or very few.
std::vector<Plot> chain_plots(std::string_view name, const Draws& draws);

}  // namespace assay::chains
