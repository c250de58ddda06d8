#include "assay/estimators/monte_carlo.hpp"

#include <fmt/format.h>

#include <numeric>

#include "assay/error.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {
namespace {

RunningMean plain_run(const Integral& integral, std::size_t size, RandomBits& bits) {
  std::vector<double> point(integral.dimension);
  RunningMean values;
  for (std::size_t i = 0; i < size; ++i) {
    fill_uniform(point, bits);
    values.add(integral.function(point));
  }
  return values;
}

// Each step is a thousandth of that mean's standard error, but stays clear of its rounding.
std::vector<double> gradient_at_means(const Integrand& function, std::vector<double>& means,
                                      const std::vector<RunningMean>& moments) {
  std::vector<double> gradient(means.size());
  for (std::size_t k = 0; k < means.size(); ++k) {
    const double mean = means[k];
    const double error = moments[k].estimate().error;
    if (error > 0) {
      const double step = std::max(1e-3 * error, 1e-11 * std::abs(mean));
      means[k] = mean + step;
      const double above = function(means);
      means[k] = mean - step;
      gradient[k] = (above - function(means)) / (2 * step);
      means[k] = mean;
    }
  }
  return gradient;
}

}  // namespace

Estimate plain(const Integral& integral, std::size_t size, RandomBits bits) {
  require_at_least("the size", size, 2);
  return plain_run(integral, size, bits).estimate();
}

Estimate fixed_width(const Integral& integral, const FixedWidth& rule, RandomBits bits) {
  if (std::isnan(rule.half_width) || rule.half_width <= 0) {
    throw Error(fmt::format("the half-width must be positive, not {}", rule.half_width));
  }
  require_at_least("the pilot", rule.pilot, 2);
  require_at_least("the most draws", rule.most, rule.pilot);
  const double wanted_variance = std::pow(rule.half_width / normal_multiplier(rule.level), 2);
  RunningMean values = plain_run(integral, rule.pilot, bits);
  const auto needed = [&] {
    return std::min(static_cast<double>(rule.most), std::ceil(values.variance() / wanted_variance));
  };
  if (!rule.sequential) {
    Estimate fresh =
        plain(integral, std::max(rule.pilot, static_cast<std::size_t>(needed())), bits);
    fresh.evaluations += rule.pilot;
    return fresh;
  }
  std::vector<double> point(integral.dimension);
  while (static_cast<double>(values.count()) < needed()) {
    fill_uniform(point, bits);
    values.add(integral.function(point));
  }
  return values.estimate();
}

Estimate delta_method(const FunctionOfMeans& target, std::size_t size, RandomBits bits) {
  require_at_least("the size", size, 2);
  const std::size_t width = target.means;
  std::vector<double> point(target.dimension);
  std::vector<double> rows(size * width);
  std::vector<RunningMean> moments(width);
  for (std::size_t i = 0; i < size; ++i) {
    const std::span<double> row = std::span(rows).subspan(i * width, width);
    fill_uniform(point, bits);
    target.integrands(point, row);
    for (std::size_t k = 0; k < width; ++k) {
      moments[k].add(row[k]);
    }
  }
  std::vector<double> means(width);
  std::ranges::transform(moments, means.begin(), &RunningMean::mean);
  const std::vector<double> gradient = gradient_at_means(target.function, means, moments);
  RunningMean linear;
  for (std::size_t i = 0; i < size; ++i) {
    linear.add(std::inner_product(gradient.begin(), gradient.end(), rows.data() + i * width, 0.0));
  }
  Estimate estimate = linear.estimate();
  estimate.value = target.function(means);
  return estimate;
}

Estimate antithetic(const Integral& integral, std::size_t size, RandomBits bits) {
  require_at_least("the size", size, 4);
  std::vector<double> point(integral.dimension);
  RunningMean pairs;
  for (std::size_t i = 0; i < size / 2; ++i) {
    fill_uniform(point, bits);
    const double first = integral.function(point);
    for (double& coordinate : point) {
      coordinate = 1 - coordinate;
    }
    pairs.add((first + integral.function(point)) / 2);
  }
  return pairs.estimate(2);
}

Estimate conditional(const Conditioning& target, std::size_t size, RandomBits bits) {
  std::vector<double> condition(target.conditions);
  const auto expectation = [&](std::span<const double> point) {
    target.condition(point, condition);
    return target.expectation(condition);
  };
  return plain({target.dimension, expectation}, size, bits);
}

}  // namespace assay::estimators
