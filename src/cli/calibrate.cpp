// assay calibrate
#include <fmt/format.h>

#include "assay/error.hpp"
#include "reports/summary.hpp"
#include "src/campaign/calibration_jobs.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/outputs.hpp"
#include "src/spec/number.hpp"
#include "src/support/text.hpp"

namespace assay::cli {

int run_calibrate(const CalibrateArguments& arguments) {
  CalibrationOptions options{.gate = arguments.gate};
  if (!arguments.gate.empty() && (arguments.scale || arguments.small_blocks)) {
    throw Error("--scale and --small-blocks are for a generator's battery, not for a gate");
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
  return run_and_deliver(
      arguments.run, {arguments.run.battery.value_or(""), arguments.gate}, true,
      [&](const Options& given) {
        options.run = given;
        options.run.battery =
            given.battery.empty() && arguments.gate.empty() ? "quick" : given.battery;
        return campaign::calibration_report(campaign::run_calibration_jobs(options));
      });
}

}  // namespace assay::cli
