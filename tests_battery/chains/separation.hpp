// The test for chains that lie far apart, however slowly some of them move.
#pragma once

#include <optional>
#include <span>
#include <string>

#include "tests_battery/chains/analysed.hpp"

namespace assay::chains {

/// "separation", given two chains of finite draws. `names` are the chains'.
std::optional<Outcome> test_separation(const Analysed& parameter,
                                       std::span<const std::string> names);

}  // namespace assay::chains
