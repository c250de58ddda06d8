#include <numeric>

#include "assay/estimators/importance.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {

// Under multinomial resampling the descendants of different first ancestors are nearly independent,
// so the variance is the sum of squares of each family's weighted deviations (Chan and Lai).
Estimate particle_filter(const StateSpace& model, const Integrand& function, std::size_t particles,
                         RandomBits bits) {
  require_at_least("the number of particles", particles, 2);
  require_at_least("the number of steps", model.steps, 1);
  const std::size_t width = model.dimension;
  std::vector<double> states(particles * width);
  std::vector<double> parents(states.size());
  const auto row = [width](std::vector<double>& rows, std::size_t i) {
    return std::span(rows).subspan(i * width, width);
  };
  std::vector<std::size_t> ancestors(particles);
  std::iota(ancestors.begin(), ancestors.end(), std::size_t{0});
  std::vector<double> weights(particles);
  for (std::size_t time = 0; time < model.steps; ++time) {
    if (time > 0) {
      std::vector<std::size_t> chosen = resample(weights, particles, bits);
      states.swap(parents);
      for (std::size_t i = 0; i < particles; ++i) {
        std::ranges::copy(row(parents, chosen[i]), row(states, i).begin());
        chosen[i] = ancestors[chosen[i]];
      }
      ancestors = std::move(chosen);
    }
    for (std::size_t i = 0; i < particles; ++i) {
      model.move(time, row(states, i), bits);
      weights[i] = model.log_likelihood(time, row(states, i));
    }
    exponentiate(weights);
  }
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  std::vector<double> values(particles);
  double mean = 0;
  for (std::size_t i = 0; i < particles; ++i) {
    values[i] = function(row(states, i));
    mean += weights[i] / total * values[i];
  }
  std::vector<double> families(particles);
  for (std::size_t i = 0; i < particles; ++i) {
    families[ancestors[i]] += weights[i] / total * (values[i] - mean);
  }
  return {.value = mean,
          .error = std::sqrt(
              std::inner_product(families.begin(), families.end(), families.begin(), 0.0)),
          .evaluations = particles};
}

}  // namespace assay::estimators
