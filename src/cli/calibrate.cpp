// assay calibrate
#include <fmt/format.h>

#include "reports/summary.hpp"
#include "src/campaign/calibration_jobs.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/outputs.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::cli {

std::string calibration_text(const Result& result) {
  std::string text = fmt::format(
      "{}  {}\n\n| Verdict | p | Values | Spread | At most 0.01 | Statistic | Test "
      "|\n|---|--:|--:|--:|--:|---|---|\n",
      reports::verdict_word(result.verdict), printable(result.reason));
  for (const Outcome& row : result.results) {
    text += fmt::format("| {:<7} | {:>8} | {:>7} | {:>6} | {:>7} | {:<15} | {} |\n",
                        to_string(row.verdict), describe_probability(row.log10_p), row.count,
                        row.statistic == "first stage" ? fmt::format("{:.4f}", row.value) : "",
                        printable(row.finding.substr(0, row.finding.find(' '))),
                        printable(row.statistic), printable(row.test));
  }
  return text;
}

int run_calibrate(const CalibrateArguments& arguments) {
  CalibrationOptions options;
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
  return run_and_deliver(
      arguments.run, {arguments.run.battery.value_or("")}, true, [&](const Options& given) {
        options.run = given;
        options.run.battery = given.battery.empty() ? "quick" : given.battery;
        return campaign::calibration_report(campaign::run_calibration_jobs(options));
      });
}

}  // namespace assay::cli
