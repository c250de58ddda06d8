#include "assay/estimators/importance.hpp"

#include <fmt/format.h>

#include <numeric>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {
namespace {

// Also gives the value of each draw.
Estimate normalised_run(const WeightedSampler& proposal, std::size_t size, RandomBits& bits,
                        std::vector<double>& values, std::vector<double>& relative) {
  require_at_least("the size", size, 2);
  values.resize(size);
  relative.resize(size);
  for (std::size_t i = 0; i < size; ++i) {
    const Weighted draw = proposal(bits);
    values[i] = draw.value;
    relative[i] = draw.log_weight;
  }
  const double largest = exponentiate(relative);
  const double total = std::accumulate(relative.begin(), relative.end(), 0.0);
  const double mean =
      std::inner_product(relative.begin(), relative.end(), values.begin(), 0.0) / total;
  const double scale = std::abs(largest) < 300 ? std::exp(largest) : 1;
  Estimate estimate{.value = mean,
                    .degrees = static_cast<double>(size - 1),
                    .evaluations = size,
                    .weights = relative};
  double squares = 0;
  for (std::size_t i = 0; i < size; ++i) {
    squares += std::pow(relative[i] * (values[i] - mean), 2);
    estimate.weights[i] *= scale;
  }
  estimate.error = std::sqrt(squares) / total;
  return estimate;
}

}  // namespace

Estimate importance(const WeightedSampler& proposal, std::size_t size, RandomBits bits) {
  require_at_least("the size", size, 2);
  std::vector<double> weights(size);
  RunningMean products;
  for (double& weight : weights) {
    const Weighted draw = proposal(bits);
    weight = std::exp(draw.log_weight);
    products.add(draw.value == 0 ? 0 : draw.value * weight);
  }
  Estimate estimate = products.estimate();
  estimate.weights = std::move(weights);
  return estimate;
}

Estimate self_normalised(const WeightedSampler& proposal, std::size_t size, RandomBits bits) {
  std::vector<double> values;
  std::vector<double> relative;
  return normalised_run(proposal, size, bits, values, relative);
}

// Partial sums of exponentials are ordered uniforms, up to scale, so one pass finds all indices.
std::vector<std::size_t> resample(std::span<const double> weights, std::size_t count,
                                  RandomBits bits) {
  const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
  if (!std::isfinite(total) || total <= 0 || std::ranges::min(weights) < 0) {
    throw Error("weights to resample must be finite and not negative, and one must be positive");
  }
  std::vector<double> marks(count);
  double length = standard_exponential(bits);
  for (double& mark : marks) {
    mark = length;
    length += standard_exponential(bits);
  }
  std::size_t last = weights.size() - 1;
  while (weights[last] == 0) {
    --last;
  }
  std::vector<std::size_t> indices(count);
  std::size_t index = 0;
  double reached = weights[0];
  for (std::size_t i = 0; i < count; ++i) {
    const double mark = marks[i] / length * total;
    while (reached <= mark && index < last) {
      reached += weights[++index];
    }
    indices[i] = index;
  }
  return indices;
}

Estimate importance_resampling(const WeightedSampler& proposal, std::size_t size, std::size_t kept,
                               RandomBits bits) {
  require_at_least("the number of draws kept", kept, 2);
  std::vector<double> values;
  std::vector<double> relative;
  Estimate estimate = normalised_run(proposal, size, bits, values, relative);
  RunningMean chosen;
  for (const std::size_t index : resample(relative, kept, bits)) {
    chosen.add(values[index]);
  }
  estimate.value = chosen.mean();
  estimate.error = std::hypot(estimate.error, chosen.estimate().error);
  estimate.degrees = static_cast<double>(std::min(kept, size) - 1);
  return estimate;
}

WeightedSampler along_paths(StoppedProcess path) {
  return [path = std::move(path), state = std::vector<double>()](RandomBits& bits) mutable {
    state = path.start;
    double log_weight = 0;
    for (std::size_t steps = 0; !path.stopped(state); ++steps) {
      if (steps == path.most_steps) {
        throw Error(fmt::format("a path had not stopped after {} steps", steps));
      }
      log_weight += path.step(state, bits);
    }
    return Weighted{path.payoff(state), log_weight};
  };
}

}  // namespace assay::estimators
