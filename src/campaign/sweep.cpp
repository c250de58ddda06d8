#include "src/campaign/sweep.hpp"

#include "assay/run/test_sampler.hpp"
#include "src/campaign/campaign.hpp"
#include "src/campaign/kinds.hpp"

namespace assay::campaign {

subjects::Prepared prepare_sweep(const subjects::Sweep& sweep) {
  Campaign points{.subject = Subject{sweep.subject}, .notes = sweep.notes};
  for (const Check& point : sweep.points) {
    points.jobs.push_back(
        {.title = point.subjects.front(),
         .run = prepare(point),
         .definition = replay_command(point, {}, {}, std::nullopt, subjects::Spelling::frozen)});
  }
  return [points](const Options& options) {
    Campaign sized = points;
    for (Job& job : sized.jobs) {
      job.options = inherited(options);
      job.options.battery = options.battery.empty() ? "quick" : options.battery;
    }
    return run_campaign(std::move(sized), options);
  };
}

}  // namespace assay::campaign

namespace assay {

Result sweep_sampler(const std::vector<SamplerCase>& cases, const Options& options,
                     const SamplerDescription& description) {
  campaign::Campaign sweep{
      .subject = Subject{.kind = "sampler", .name = description.name, .source = "callable"}};
  Options each = options;
  each.battery = options.battery.empty() ? "quick" : options.battery;
  each.threads = 1;
  for (const SamplerCase& one : cases) {
    sweep.jobs.push_back({.title = one.law.name(),
                          .run =
                              [&](const Options& given) {
                                return detail::test_draws(one.draws, one.law, given, description);
                              },
                          .options = campaign::inherited(each)});
  }
  return campaign::run_campaign(std::move(sweep), each);
}

}  // namespace assay
