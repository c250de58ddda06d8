#include "src/sampler/in_process.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/campaign/campaign.hpp"
#include "src/check/randomness.hpp"
#include "src/input/tables/formats.hpp"
#include "src/sampler/draw_trial.hpp"

namespace assay::sampler {

void fill_draws(const detail::Draws& draws, RandomBits bits, std::size_t dimension,
                std::span<double> values, std::span<std::int64_t> integers) {
  std::vector<std::int64_t> unwanted(draws.integers && integers.empty() ? values.size() : 0);
  draws.fill(bits, dimension, values, integers.empty() ? unwanted : integers);
  if (!draws.integers && !integers.empty()) {
    std::ranges::transform(values, integers.begin(), input::exact_integer);
  }
}

Result test_in_process(const detail::Draws& draws, const Law& law, const Options& options,
                       const SamplerDescription& description, std::string source) {
  const std::size_t dimension = law.state().dimension();
  check::Plan plan = plan_for(law, input::Stop(options.interrupt, options.seconds));
  plan.subject.name = description.name;
  plan.subject.source = std::move(source);
  plan.subject.bits = description.bits.value_or(0);
  plan.supply = law.state().reference ? check::Supply::capped : check::Supply::fresh;
  plan.start = [&](int attempt, std::uint64_t /*count*/) {
    DrawSource from{
        .read =
            [&, generator = std::make_shared<Generator>(check::job_generator(options, attempt))](
                std::span<double> values, std::span<std::int64_t> integers) {
              fill_draws(draws, *generator, dimension, values, integers);
              return values.size() / dimension;
            },
        .precision = [&] { return input::Precision{.single = draws.single}; },
        .bits = description.bits};
    if (draws.takes_bits && attempt == 1) {
      from.settled = try_scripted_bits(draws, law, options);
    }
    return start_trial(std::move(from), law, check::job_seed(check::seed_of(options), attempt));
  };
  return check::judge(plan, options);
}

}  // namespace assay::sampler

namespace assay {

void detail::refuse_dimension(std::size_t given, std::size_t expected) {
  throw Error(fmt::format("a draw has {} values, but the law takes {}", given, expected));
}

Result detail::test_draws(const Draws& draws, const Law& law, const Options& options,
                          const SamplerDescription& description) {
  return sampler::test_in_process(draws, law, options, description, "callable");
}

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
