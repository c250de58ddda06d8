#pragma once

#include <string>

#include "assay/run/result.hpp"

namespace assay::reports {

/// Reads what `to_json` wrote. Throws an Error that says what is wrong with it.
Result parse_result(const std::string& text);

}  // namespace assay::reports
