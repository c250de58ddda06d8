// Exponential families, and proposals drawn from them.
#include <fmt/format.h>

#include "assay/error.hpp"
#include "assay/estimators/importance.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/estimators/common.hpp"
#include "samplers/estimators/tilt.hpp"

namespace assay::estimators {

Family power_family() {
  return {.draw =
              [](double power, RandomBits& bits) {
                return std::clamp(std::exp(-standard_exponential(bits) / power), 0x1p-1022,
                                  1 - 0x1p-53);
              },
          .statistic = [](double x) { return std::log(x); },
          .cumulant = [](double power) { return -std::log(power); },
          .fit = [](double mean) { return -1 / mean; }};
}

Family normal_family() {
  return {.draw = [](double mean, RandomBits& bits) { return mean + standard_normal(bits); },
          .statistic = [](double x) { return x; },
          .cumulant = [](double mean) { return mean * mean / 2; },
          .fit = [](double mean) { return mean; }};
}

Family gamma_family(double shape) {
  return {.draw = [=](double rate, RandomBits& bits) { return standard_gamma(bits, shape) / rate; },
          .statistic = [](double x) { return -x; },
          .cumulant = [=](double rate) { return -shape * std::log(rate); },
          .fit = [=](double mean) { return -shape / mean; }};
}

Family bernoulli_family() {
  return {.draw =
              [](double log_odds, RandomBits& bits) {
                return bits.uniform() * (1 + std::exp(-log_odds)) < 1 ? 1.0 : 0.0;
              },
          .statistic = [](double x) { return x; },
          .cumulant = [](double log_odds) { return std::log1p(std::exp(log_odds)); },
          .fit = [](double mean) { return std::log(mean / (1 - mean)); }};
}

Tilt::Tilt(const Model& model, std::span<const double> parameters)
    : parameters_(parameters.begin(), parameters.end()), slopes_(parameters.size()) {
  if (parameters.size() != model.nominal.size()) {
    throw Error(fmt::format("the proposal has {} parameters, but the model has {}",
                            parameters.size(), model.nominal.size()));
  }
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    for (const double parameter : {parameters[k], model.nominal[k]}) {
      if (!in_family(model.family, parameter)) {
        throw Error(fmt::format("the parameter {} lies outside its family", parameter));
      }
    }
    slopes_[k] = model.nominal[k] - parameters[k];
    offset_ += model.family.cumulant(parameters[k]) - model.family.cumulant(model.nominal[k]);
  }
}

WeightedSampler proposal(Model model, std::vector<double> parameters) {
  Tilt tilt(model, parameters);
  const std::size_t dimension = parameters.size();
  return [model = std::move(model), tilt = std::move(tilt), point = std::move(parameters),
          statistics = std::vector<double>(dimension)](RandomBits& bits) mutable {
    tilt.draw(model.family, point, statistics, bits);
    return Weighted{model.function(point), tilt.log_weight(statistics)};
  };
}

WeightedSampler tilted(Model model, double theta) {
  std::vector<double> parameters = model.nominal;
  for (double& parameter : parameters) {
    parameter += theta;
  }
  return proposal(std::move(model), std::move(parameters));
}

}  // namespace assay::estimators
