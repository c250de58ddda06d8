// The reports of a run.
#pragma once

#include <string>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::cli {

/// Throws an Error for a report that cannot be written, or that would overwrite one of the inputs.
void check_reports(const std::vector<std::string>& reports, const std::vector<std::string>& inputs);

/// Writes the reports and the terminal's text. Returns the exit status.
int deliver(const Result& result, const std::vector<std::string>& reports);

}  // namespace assay::cli
