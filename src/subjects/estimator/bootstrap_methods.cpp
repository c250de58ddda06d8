// The built-in bootstraps. A replication draws a fresh sample, and resamples it.
#include <cmath>
#include <numeric>

#include "assay/estimators/bootstrap.hpp"
#include "src/subjects/estimator/makers.hpp"

namespace assay::estimator {
namespace {

using Resampler = std::function<Estimate(std::span<const double> data,
                                         const estimators::Resampling&, RandomBits&)>;

void draw_sample(const problems::Transform& transform, std::span<double> sample, RandomBits& bits) {
  for (double& value : sample) {
    value = bits.uniform();
  }
  transform(sample);
}

// The sample of an integral is the integrand's values, which `bootstrapping` draws.
problems::Sample sample_of(const Setup& setup) {
  if (setup.problem.sample.draw) {
    return setup.problem.sample;
  }
  setup.need(static_cast<bool>(setup.problem.integrand), "a sample");
  return {.statistic =
              [](problems::Point data) {
                return std::reduce(data.begin(), data.end()) / static_cast<double>(data.size());
              },
          .error = [](problems::Point data) { return estimators::mean_of(data).error; }};
}

Method bootstrapping(const Setup& setup, const Resampler& resampler) {
  const auto least = static_cast<std::size_t>(std::ceil(2 / (1 - setup.level) - 1 - 1e-9));
  const estimators::Resampling resampling{
      setup.spec.count("resamples", std::max<std::size_t>(199, least), 2, 10'000'000), setup.level};
  const auto run = [=, problem = setup.problem](std::size_t size, RandomBits& bits) {
    std::vector<double> data(size);
    if (problem.sample.draw) {
      draw_sample(problem.sample.draw, data, bits);
    } else {
      std::vector<double> point(problem.dimension);
      for (double& value : data) {
        draw_sample([](std::span<double>) {}, point, bits);
        value = problem.integrand(point);
      }
    }
    return resampler(data, resampling, bits);
  };
  return {.at = at_any_size(run),
          .size = setup.size_or(setup.problem.sample.draw ? 1000 : 200),
          .bias_order = 1,
          .exact_error = false};
}

}  // namespace

Method make_percentile_bootstrap(const Setup& setup) {
  const problems::Sample sample = sample_of(setup);
  setup.need(!sample.fitted, "values that are alike in law");
  return bootstrapping(setup, [=](auto data, const auto& resampling, RandomBits& bits) {
    return estimators::percentile_bootstrap(data, sample.statistic, resampling, bits);
  });
}

Method make_studentised_bootstrap(const Setup& setup) {
  const problems::Sample sample = sample_of(setup);
  setup.need(static_cast<bool>(sample.error), "a formula for the statistic's error");
  const auto statistic = [=](std::span<const double> data) {
    return Estimate{.value = sample.statistic(data), .error = sample.error(data)};
  };
  return bootstrapping(setup, [=](auto data, const auto& resampling, RandomBits& bits) {
    return estimators::studentised_bootstrap(data, statistic, resampling, bits);
  });
}

Method make_parametric_bootstrap(const Setup& setup) {
  const problems::Sample& sample = setup.problem.sample;
  setup.need(static_cast<bool>(sample.refit), "a model to fit");
  return bootstrapping(setup, [sample](auto data, const auto& resampling, RandomBits& bits) {
    const auto simulate = [model = sample.refit(data)](std::span<double> values,
                                                       RandomBits& source) {
      draw_sample(model, values, source);
    };
    return estimators::parametric_bootstrap(data, sample.statistic, simulate, resampling, bits);
  });
}

Method make_residual_bootstrap(const Setup& setup) {
  const problems::Sample& sample = setup.problem.sample;
  setup.need(static_cast<bool>(sample.fitted), "a regression");
  return bootstrapping(setup, [sample](auto data, const auto& resampling, RandomBits& bits) {
    return estimators::residual_bootstrap(data, sample.fitted(data), sample.statistic, resampling,
                                          bits);
  });
}

Method make_block_bootstrap(const Setup& setup) {
  const problems::Sample sample = sample_of(setup);
  setup.need(!sample.fitted, "a stationary series");
  const auto tested = static_cast<double>(setup.size_or(setup.problem.sample.draw ? 1000 : 200));
  const auto length = static_cast<double>(setup.spec.count(
      "length", static_cast<std::size_t>(std::round(2 * std::cbrt(tested))), 1, 100'000'000));
  using enum estimators::Blocks::Scheme;
  const std::string name =
      setup.spec.choice("blocks", {"circular", "moving", "disjoint", "stationary"});
  const auto scheme = name == "circular"   ? circular
                      : name == "moving"   ? moving
                      : name == "disjoint" ? disjoint
                                           : stationary;
  Method method = bootstrapping(setup, [=](auto data, const auto& resampling, RandomBits& bits) {
    const double scaled = length * std::cbrt(static_cast<double>(data.size()) / tested);
    const estimators::Blocks blocks{static_cast<std::size_t>(std::max(1.0, std::round(scaled))),
                                    scheme};
    return estimators::block_bootstrap(data, sample.statistic, blocks, resampling, bits);
  });
  // Blocks miss the dependence across their ends, and their deviations are from the sample's mean.
  // Blocks so short or long that this is half the variance are far from any limit.
  const double missed =
      std::abs(sample.memory) / length + (scheme == stationary ? 2 : 1) * length / tested;
  method.known_shortfall = 1 / std::sqrt(1 - std::min(missed, 0.5)) - 1;
  return method;
}

}  // namespace assay::estimator
