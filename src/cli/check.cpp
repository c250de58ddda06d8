// assay generator, sampler, process, mcmc and estimator
#include <fmt/format.h>

#include "assay/run/test_generator.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/console.hpp"
#include "src/cli/outputs.hpp"
#include "src/run/generator_kind.hpp"
#include "src/support/text.hpp"

namespace assay::cli {
namespace {

Result run_with_progress(const CheckArguments& arguments, Options options) {
  ProgressLine line;
  line.watch(options, arguments.run.quiet);
  if (arguments.check.kind == "generator" && arguments.run.seed == "random") {
    Source source = run::source_of(check::make_request(arguments.check));
    source.random_seed = true;  // It draws again if the generator refuses the seed.
    return test_generator(source, options);
  }
  return assay::run_check(arguments.check, options);
}

}  // namespace

int run_check(const CheckArguments& arguments) {
  const Options options = arguments.run.parse();
  check_reports(arguments.reports, arguments.check.subjects);
  if (arguments.recorded_with && *arguments.recorded_with != version()) {
    say(fmt::format("this run was recorded with version {}; version {} may give another result",
                    in_quotes(*arguments.recorded_with), version()));
  }
  return deliver(run_with_progress(arguments, options), arguments.reports);
}

}  // namespace assay::cli
