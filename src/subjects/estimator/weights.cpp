#include "src/subjects/estimator/weights.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "assay/error.hpp"
#include "tests_battery/estimator/replications.hpp"
#include "tests_battery/estimator/table.hpp"

namespace assay::estimator {

// Kish's effective size is (Σw)² / Σw².
bool WeightPool::add(std::span<const double> weights) {
  for (const double weight : weights) {
    if (std::isnan(weight) || weight < 0) {
      throw Error(
          fmt::format("an importance weight is {}; give weights, not their logarithms", weight));
    }
  }
  if (const double root = root_mean_square(weights); root > 0) {
    effective_ += std::pow(std::accumulate(weights.begin(), weights.end(), 0.0) / root, 2) /
                  static_cast<double>(weights.size());
  }
  replications_ += 1;
  weights_.insert(weights_.end(), weights.begin(), weights.end());
  return !weights.empty() && weights_.size() < 100'000;
}

void WeightPool::describe(Result& result, bool unit_mean) const {
  if (weights_.size() < 2) {
    return;
  }
  const auto count = static_cast<double>(weights_.size());
  const double mean = std::accumulate(weights_.begin(), weights_.end(), 0.0) / count;
  const double error = root_mean_square(weights_, mean) / std::sqrt(count - 1);
  const TailIndex tail = hill_index(weights_);
  // Under a heavy tail, a sample's mean says little.
  const bool light = tail.index < 0.5;
  result.figures.push_back(
      {"mean of the weights", mean, unit_mean && light ? std::optional(1.0) : std::nullopt, error});
  result.figures.push_back({"effective size of the weights", effective_ / replications_});
  if (tail.count > 0) {
    result.figures.push_back({"tail index of the weights", tail.index, std::nullopt,
                              tail.index / std::sqrt(static_cast<double>(tail.count))});
  }
  if (!light) {
    result.notes.emplace_back(
        "The weights' tail index is above 0.5, so their mean and effective size are unreliable. "
        "That does no harm where the integrand is zero at the large weights, as for a rare event.");
  }
  const bool biased = bias_test.failed_in(result);
  if (biased && (mean - 1 > 6 * error || (light && 1 - mean > 6 * error))) {
    result.likely_cause = fmt::format(
        "The weights average {:.4g}, not 1. {}", mean,
        mean > 1 ? "They may be inverted, or lack a constant."
                 : "The proposal may miss part of the support, or they may lack a constant.");
  }
}

}  // namespace assay::estimator
