#include "samplers/estimators/common.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"

namespace assay::estimators {

void require_at_least(std::string_view what, std::size_t value, std::size_t least) {
  if (value < least) {
    throw Error(fmt::format("{} must be at least {}, not {}", what, least, value));
  }
}

void require_level(double level) {
  if (std::isnan(level) || level <= 0 || level >= 1) {
    throw Error(fmt::format("the level must lie between 0 and 1, such as 0.95, not {}", level));
  }
}

double exponentiate(std::span<double> log_weights) {
  const double largest = std::ranges::max(log_weights);
  if (!std::isfinite(largest) ||
      std::ranges::any_of(log_weights, [](double one) { return std::isnan(one); })) {
    throw Error("the weights are all zero, or one of them is not finite");
  }
  for (double& weight : log_weights) {
    weight = std::exp(weight - largest);
  }
  return largest;
}

Estimate mean_of(std::span<const double> values) {
  require_at_least("the number of values", values.size(), 2);
  const auto count = static_cast<double>(values.size());
  double shift = 0;
  for (const double value : values) {
    shift += value - values[0];
  }
  const double mean = values[0] + shift / count;
  double squares = 0;
  for (const double value : values) {
    squares += (value - mean) * (value - mean);
  }
  return {.value = mean,
          .error = std::sqrt(squares / (count - 1) / count),
          .degrees = count - 1,
          .evaluations = values.size()};
}

}  // namespace assay::estimators
