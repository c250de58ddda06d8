#pragma once

#include <optional>

#include "src/campaign/campaign.hpp"
#include "src/campaign/grid.hpp"

namespace assay::campaign {

/// One check at each point of a grid, each as `parse_axis` reads it, and at `seeds` seeds from the
/// options' own on.
Campaign spread_check(const Check& check, const std::vector<std::string>& axes,
                      std::optional<std::uint64_t> seeds, const Options& options);

}  // namespace assay::campaign
