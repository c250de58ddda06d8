// The reports of a run.
#pragma once

#include <functional>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "src/cli/commands.hpp"

namespace assay::cli {

/// Throws an Error for a report that cannot be written, or that would overwrite one of the inputs.
void check_reports(const std::vector<std::string>& reports, const std::vector<std::string>& inputs);

/// Writes the reports and the terminal's text. Returns the exit status.
int deliver(const Result& result, const std::vector<std::string>& reports);

/// Checks the reports' paths, runs with a line of progress, and delivers the result. A `campaign`
/// is spread over the ranks of mpirun.
int run_and_deliver(const RunArguments& arguments, const std::vector<std::string>& inputs,
                    bool campaign, const std::function<Result(const Options&)>& run);

}  // namespace assay::cli
