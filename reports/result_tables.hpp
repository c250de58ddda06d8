// The tables that reports make from a result. Each has at most `most` rows, and says what it cut.
#pragma once

#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "reports/checks.hpp"
#include "reports/table.hpp"

namespace assay::reports {

Cell standing_cell(Standing standing);

/// All that a run read, or the number of a gate's checks.
Cell amount_cell(const Result& result);

/// Failures come first, worst first.
Table results_table(const Result& result, std::size_t most);

Table skipped_table(const Result& result, std::size_t most);

/// The source, size, seed and version.
Table settings_table(const Result& result);

/// Each block of the textbook form.
Table first_stage_table(const Result& result, std::size_t most);

Table figures_table(const Result& result, std::size_t most);

/// The parameters that vary, with the classical estimates if asked for.
Table diagnostics_table(const Result& result, std::size_t most, bool classical);

/// The first `linked` rows lead to the sections that `check_anchor` names.
Table checks_table(const std::vector<CheckRow>& rows, std::size_t most, std::size_t linked);

std::string check_anchor(std::size_t row);

}  // namespace assay::reports
