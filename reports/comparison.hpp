// Results side by side, as the `checks` of a result of their own kind.
#pragma once

#include <string>
#include <string_view>

#include "reports/document.hpp"

namespace assay::reports {

inline constexpr std::string_view comparison_kind = "comparison";

/// The verdicts, what changed between runs, and the table of tests.
void add_comparison(const Result& comparison, const Limits& limits, Document& document);

/// The same for a terminal.
std::string comparison_text(const Result& comparison);

}  // namespace assay::reports
