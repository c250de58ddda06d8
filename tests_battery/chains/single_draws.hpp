// Exact tests of single draws against a law. They hold under any autocorrelation.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/laws/law.hpp"
#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

/// "support" and, if every draw is possible, "extremes".
std::vector<Outcome> test_single_draws(const Analysed& parameter,
                                       std::span<const std::string> chain_names,
                                       const laws::Law& law, const precision::Precision& precision);

}  // namespace assay::chains
