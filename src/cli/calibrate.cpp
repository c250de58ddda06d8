// assay calibrate
#include <fmt/format.h>

#include <cmath>

#include "assay/assay.hpp"
#include "reports/conversions.hpp"
#include "reports/summary.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/outputs.hpp"
#include "src/input/stop.hpp"
#include "src/run/replay.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

// A Markdown table, which also reads well as it is.
std::string calibration_table(const CalibrationResult& result) {
  std::string text =
      "| Verdict | p | Values | Spread | At most 0.01 | Statistic | Test "
      "|\n|---|--:|--:|--:|--:|---|---|\n";
  for (const Calibration& row : result.rows) {
    text += fmt::format("| {:<7} | {:>8} | {:>7} | {:>6} | {:>6.2f}% | {:<15} | {} |\n",
                        to_string(row.verdict), describe_probability(row.log10_p), row.count,
                        row.uniform ? fmt::format("{:.4f}", row.spread) : "",
                        100 * row.share_below_one_percent, row.statistic, row.test);
  }
  return text;
}

std::string calibration_command(const CalibrationOptions& options) {
  std::vector<std::string> words{"--seeds",        std::to_string(options.seeds),
                                 "--seed",         std::to_string(options.first_seed),
                                 "--small-blocks", std::to_string(options.small_blocks)};
  if (options.scale != 1) {
    words.insert(words.end(), {"--scale", fmt::to_string(options.scale)});
  }
  const std::string command = run::replay_command("calibrate", words, options.run);
  return command.substr(0, command.rfind(" --recorded-with"));  // It has no such option.
}

}  // namespace

int run_calibrate(const CalibrateArguments& arguments) {
  CalibrationOptions options{.run = arguments.run.parse()};
  if (options.run.battery.empty()) {
    options.run.battery = "quick";
  }
  if (arguments.seeds) {
    options.seeds = spec::parse_count("--seeds", *arguments.seeds);
  }
  if (arguments.seed) {
    options.first_seed = spec::parse_count("--seed", *arguments.seed);
  }
  if (arguments.small_blocks) {
    options.small_blocks = spec::parse_count("--small-blocks", *arguments.small_blocks);
  }
  if (arguments.scale) {
    options.scale = spec::parse_number("--scale", *arguments.scale);
  }
  check_reports(arguments.reports, {options.run.battery});
  const input::Stop clock;
  const CalibrationResult result = [&] {
    ProgressLine line;
    line.watch(options.run, arguments.run.quiet);
    return calibrate(options);
  }();
  Result report = reports::as_result(result, options);
  report.seconds = clock.elapsed();
  report.replay = calibration_command(options);
  write_output(fmt::format("{}  {}\n\n{}", reports::verdict_word(result.verdict), result.reason,
                           calibration_table(result)));
  for (const std::string& path : arguments.reports) {
    write_report(report, path);
  }
  return static_cast<int>(result.verdict);
}

}  // namespace assay::cli
