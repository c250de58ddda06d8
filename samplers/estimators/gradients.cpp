#include "assay/estimators/gradients.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {

std::vector<Estimate> pathwise(const PathDerivatives& target, std::size_t size, RandomBits bits) {
  require_at_least("the size", size, 2);
  std::vector<double> point(target.dimension);
  std::vector<double> values(target.parameters);
  std::vector<RunningMean> means(target.parameters);
  for (std::size_t i = 0; i < size; ++i) {
    fill_uniform(point, bits);
    std::ranges::fill(values, 0.0);
    target.derivatives(point, values);
    for (std::size_t k = 0; k < values.size(); ++k) {
      means[k].add(values[k]);
    }
  }
  std::vector<Estimate> estimates(means.size());
  std::ranges::transform(means, estimates.begin(),
                         [](const RunningMean& mean) { return mean.estimate(); });
  return estimates;
}

std::vector<Estimate> finite_difference(const Response& response, const Differences& differences,
                                        std::size_t size, RandomBits bits) {
  const std::vector<double>& at = response.parameters;
  for (const double parameter : at) {
    if (!std::isfinite(differences.step) || parameter + differences.step <= parameter) {
      throw Error(fmt::format("the step must be positive, and large enough to change {}; it is {}",
                              parameter, differences.step));
    }
  }
  std::vector<double> moved = at;
  std::vector<double> other(response.dimension);
  const auto quotients = [&](std::span<const double> point, std::span<double> values) {
    if (!differences.common_numbers) {
      fill_uniform(other, bits);
    }
    const std::span<const double> second = differences.common_numbers ? point : other;
    const double unmoved = differences.central ? 0 : response.function(at, second);
    for (std::size_t k = 0; k < at.size(); ++k) {
      const double high = at[k] + differences.step;
      const double low = differences.central ? at[k] - differences.step : at[k];
      moved[k] = high;
      const double above = response.function(moved, point);
      moved[k] = low;
      const double below = differences.central ? response.function(moved, second) : unmoved;
      values[k] = (above - below) / (high - low);
      moved[k] = at[k];
    }
  };
  std::vector<Estimate> estimates =
      pathwise({response.dimension, at.size(), quotients}, size, bits);
  for (Estimate& estimate : estimates) {
    estimate.evaluations = size * (differences.central ? 2 * at.size() : at.size() + 1);
  }
  return estimates;
}

std::vector<Estimate> score_function(const Scored& target, std::size_t size, RandomBits bits) {
  std::vector<double> ends(target.parameters);
  const auto terms = [&](std::span<const double> point, std::span<double> values) {
    const double value = target.integral.function(point);
    target.scores(point, values);
    if (target.boundary) {
      std::ranges::fill(ends, 0.0);
      target.boundary(point, ends);
    }
    for (std::size_t k = 0; k < values.size(); ++k) {
      values[k] = value * values[k] + ends[k];
    }
  };
  return pathwise({target.integral.dimension, target.parameters, terms}, size, bits);
}

}  // namespace assay::estimators
