// assay generator
#include <fmt/format.h>

#include "assay/assay.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

void check_reports(const GeneratorArguments& arguments) {
  for (const std::string& path : arguments.reports) {
    check_report_path(path);
    if (std::error_code absent; std::filesystem::equivalent(path, arguments.source.name, absent)) {
      throw Error(fmt::format("the report {} would overwrite the input", in_quotes(path)));
    }
  }
}

Result run_with_progress(const Source& source, Options options, bool quiet) {
  ProgressLine line;
  line.watch(options, quiet);
  return test_generator(source, options);
}

}  // namespace

int run_generator(const GeneratorArguments& arguments) {
  const Source source = arguments.source.parse();
  Options options = arguments.run.parse();
  options.keep_going = arguments.keep_going;
  check_reports(arguments);
  if (arguments.recorded_with && *arguments.recorded_with != version()) {
    say(fmt::format("this run was recorded with version {}; version {} may give another result",
                    in_quotes(*arguments.recorded_with), version()));
  }
  const Result result = run_with_progress(source, options, arguments.run.quiet);

  // One output that cannot be written must not cost the others.
  int status = static_cast<int>(result.verdict);
  const auto attempt = [&status](const auto& write) {
    try {
      write();
    } catch (const Error& error) {
      say(error.what());
      status = usage_status;
    }
  };
  for (const std::string& path : arguments.reports) {
    attempt([&] { write_report(result, path); });
  }
  attempt([&] { write_output(to_text(result)); });
  return status;
}

}  // namespace assay::cli
