// Plots of one parameter's chains. Each shows at most 8 chains and 4,000 points, at any length.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assay/run/plot.hpp"
#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

/// The trace, rank and autocorrelation plots, in this order. The last two are left out for draws
/// that never move, are not all finite, or are very few. Chains without `chain_names` are numbered.
std::vector<Plot> chain_plots(std::string_view name, const Draws& draws,
                              std::span<const std::string> chain_names = {});

}  // namespace assay::chains
