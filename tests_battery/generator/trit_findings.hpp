#pragma once

#include <array>
#include <string_view>

#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// "worst pattern" and "dependence", from the counts of windows of three classes; see
/// stats::trit_dependence. `subject` names what was classed: "the residues of words".
std::array<Statistic, 2> trit_statistics(std::span<const std::uint64_t> windows, double outer,
                                         std::string_view subject);

}  // namespace assay::generator
