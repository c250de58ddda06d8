#include "src/subjects/sampler/in_process.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/input/tables/formats.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/sampler/draw_trial.hpp"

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
  judge::Plan plan = plan_for(law, Stop(options.interrupt, options.seconds));
  plan.subject.name = description.name;
  plan.subject.source = std::move(source);
  plan.subject.bits = description.bits.value_or(0);
  plan.supply = law.state().reference ? judge::Supply::capped : judge::Supply::fresh;
  plan.start = [&](int attempt, std::uint64_t /*count*/) {
    DrawSource from{
        .read =
            [&, generator = std::make_shared<Generator>(judge::job_generator(options, attempt))](
                std::span<double> values, std::span<std::int64_t> integers) {
              fill_draws(draws, *generator, dimension, values, integers);
              return values.size() / dimension;
            },
        .precision =
            [&] {
              return precision::Precision{.type = draws.single ? precision::Type::f32
                                                               : precision::Type::f64};
            },
        .bits = description.bits};
    if (draws.takes_bits && attempt == 1) {
      from.settled = try_scripted_bits(draws, law, options);
    }
    return start_trial(std::move(from), law, judge::job_seed(judge::seed_of(options), attempt));
  };
  return judge::run(plan, options);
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

}  // namespace assay
