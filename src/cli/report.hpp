// assay report
#pragma once

#include <string>
#include <vector>

namespace assay::cli {

struct ReportArguments {
  std::vector<std::string> files, reports;
};

/// Renders one saved result, or compares several. Returns the exit status.
int run_report(const ReportArguments& arguments);

}  // namespace assay::cli
