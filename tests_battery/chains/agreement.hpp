// Tests that need no law: the chains agree with each other, and each with itself.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

/// The outcomes of "agreement", "drift" and "stuck", as far as they apply. `names` are the chains'.
std::vector<Outcome> test_agreement(const Analysed& parameter, std::span<const std::string> names,
                                    double sigmas);

/// The last of those alone. It needs two chains.
Outcome test_stuck(const Analysed& parameter, std::span<const std::string> names);

}  // namespace assay::chains
