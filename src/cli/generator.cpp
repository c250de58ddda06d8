// assay generator
#include <fmt/format.h>

#include "assay/assay.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

Options options_from(const GeneratorArguments& arguments) {
  if (arguments.battery == "") {
    throw Error("--battery needs the name of a battery or of a file");
  }
  Options options{.battery = arguments.battery.value_or(""),
                  .only = arguments.only,
                  .bytes = arguments.amount.parse_bytes(),
                  .count = arguments.amount.parse_count(),
                  .keep_going = arguments.keep_going};
  if (arguments.time) {
    options.seconds = spec::parse_duration("--time", *arguments.time);
  }
  if (arguments.alpha) {
    const auto alpha = spec::parse_real(*arguments.alpha);
    if (!alpha) {
      throw Error(fmt::format("--alpha must be a number such as 1e-6, not {}",
                              in_quotes(*arguments.alpha)));
    }
    options.alpha = *alpha;
  }
  if (arguments.threads) {
    options.threads = static_cast<unsigned>(
        std::min<std::uint64_t>(spec::parse_count("--threads", *arguments.threads), 1 << 16));
  }
  return options;
}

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
  if (!quiet) {
    options.progress = [&line](const Progress& progress) { line.show(progress); };
  }
  options.interrupt = &catch_interrupts();
  return test_generator(source, options);
}

}  // namespace

int run_generator(const GeneratorArguments& arguments) {
  const Source source = arguments.source.parse();
  const Options options = options_from(arguments);
  check_reports(arguments);
  if (arguments.recorded_with && *arguments.recorded_with != version()) {
    say(fmt::format("this run was recorded with version {}; version {} may give another result",
                    in_quotes(*arguments.recorded_with), version()));
  }
  const Result result = run_with_progress(source, options, arguments.quiet);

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
