// Signs that a chain stopped exploring. A correct chain may stick for any time in a narrow part of
// its law, so they have no error rate: they rule out a pass, and fail nothing.
#pragma once

#include <span>
#include <string>

#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

/// A clause such as "chain 2 stays at 0 for its last 50 draws"; empty if no chain freezes or
/// crawls. `names` are the chains'.
std::string find_stall(const Analysed& parameter, std::span<const std::string> names);

}  // namespace assay::chains
