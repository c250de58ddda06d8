// assay generator, sampler, process, mcmc and estimator
#include "assay/run/test_generator.hpp"
#include "src/campaign/kinds.hpp"
#include "src/campaign/spread.hpp"
#include "src/cli/commands.hpp"
#include "src/cli/outputs.hpp"
#include "src/spec/number.hpp"
#include "src/subjects/generator/kind.hpp"

namespace assay::cli {

int run_check(const CheckArguments& arguments) {
  const Check& check = arguments.check;
  std::vector<std::string> inputs = check.subjects;
  for (const auto& setting : check.settings) {
    inputs.push_back(setting.second);  // NOLINT(performance-inefficient-vector-operation)
  }
  const bool spread = arguments.seeds || !arguments.grid.empty();
  const bool campaign = spread || campaign::make_request(check).flag("sweep");
  return run_and_deliver(arguments.run, inputs, campaign, [&](const Options& options) {
    if (spread) {
      const auto seeds = arguments.seeds
                             ? std::optional(spec::parse_count("--seeds", *arguments.seeds))
                             : std::nullopt;
      return campaign::run_campaign(campaign::spread_check(check, arguments.grid, seeds, options),
                                    options);
    }
    if (check.kind == "generator" && arguments.run.seed == "random") {
      Source source = generator::source_of(campaign::make_request(check));
      source.random_seed = true;  // It draws again if the generator refuses the seed.
      return test_generator(source, options);
    }
    return assay::run_check(check, options);
  });
}

}  // namespace assay::cli
