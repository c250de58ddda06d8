#include "src/cli/outputs.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "reports/conversions.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/ranks.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

bool has_error(const Result& result) {
  return !result.error.empty() || std::ranges::any_of(result.checks, has_error);
}

}  // namespace

void check_reports(const std::vector<std::string>& reports,
                   const std::vector<std::string>& inputs) {
  for (const std::string& path : reports) {
    check_report_path(path);
    for (const std::string& input : inputs) {
      if (std::error_code absent; std::filesystem::equivalent(path, input, absent)) {
        throw Error(fmt::format("the report {} would overwrite the input", in_quotes(path)));
      }
    }
  }
}

int deliver(const Result& result, const std::vector<std::string>& reports) {
  int status = has_error(result) && result.verdict != Verdict::fail
                   ? usage_status
                   : static_cast<int>(result.verdict);
  // One output that cannot be written must not cost the others.
  const auto attempt = [&status](const auto& write) {
    try {
      write();
    } catch (const Error& error) {
      say(error.what());
      status = usage_status;
    }
  };
  for (const std::string& path : reports) {
    attempt([&] { write_report(result, path); });
  }
  attempt([&] {
    write_output(result.subject.kind == "calibration" ? reports::calibration_text(result)
                                                      : to_text(result));
  });
  return status;
}

int run_and_deliver(const RunArguments& arguments, const std::vector<std::string>& inputs,
                    bool campaign, const std::function<Result(const Options&)>& run) {
  Options options = arguments.parse();
  check_reports(arguments.reports, inputs);
  if (arguments.recorded_with && *arguments.recorded_with != version()) {
    say(fmt::format("this run was recorded with version {}; version {} may give another result",
                    in_quotes(*arguments.recorded_with), version()));
  }
  const std::optional<Result> result = [&] {
    ProgressLine line;
    line.watch(options, arguments.quiet);
    return campaign ? run_on_ranks(options, run) : run(options);
  }();
  return result ? deliver(*result, arguments.reports) : 0;
}

}  // namespace assay::cli
