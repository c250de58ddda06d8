// What the diagnostics say in words.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::chains {

/// The rules of thumb that are broken. Constant parameters break none.
std::vector<std::string> diagnostic_warnings(std::span<const Diagnostic> diagnostics,
                                             std::size_t chains);

}  // namespace assay::chains
