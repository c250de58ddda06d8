#include "src/cli/report.hpp"

#include <algorithm>

#include "assay/reports/reports.hpp"
#include "assay/run/gate.hpp"
#include "src/cli/outputs.hpp"

namespace assay::cli {
namespace {

Result load_results(const std::vector<std::string>& files) {
  std::vector<Result> results(files.size());
  std::ranges::transform(files, results.begin(), read_result);
  for (Result& result : results) {
    if (!result.title.empty()) {
      result.share.reset();  // A job that --resume has saved is a whole check.
    }
  }
  if (std::ranges::any_of(results, [](const Result& result) { return result.share.has_value(); })) {
    return merge(std::move(results), files);
  }
  return results.size() == 1 ? std::move(results[0]) : compare(std::move(results), files);
}

}  // namespace

int run_report(const ReportArguments& arguments) {
  check_reports(arguments.reports, arguments.files);
  return deliver(load_results(arguments.files), arguments.reports);
}

}  // namespace assay::cli
