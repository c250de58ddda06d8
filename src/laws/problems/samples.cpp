// Statistics of samples, for the bootstrap, and a hidden state, for the particle filter.
#include <algorithm>
#include <numeric>

#include "src/laws/problems/makers.hpp"

namespace assay::problems {
namespace {

double sample_mean(Point data) {
  return std::reduce(data.begin(), data.end()) / static_cast<double>(data.size());
}

double sample_deviation(Point data) {
  const double mean = sample_mean(data);
  double squares = 0;
  for (const double value : data) {
    squares += (value - mean) * (value - mean);
  }
  return std::sqrt(squares / static_cast<double>(data.size() - 1));
}

Transform exponentials_of(double mean) {
  return [=](std::span<double> values) {
    for (double& value : values) {
      value = -mean * std::log(value);
    }
  };
}

Transform normals_of(double mean, double sd) {
  return [=](std::span<double> values) {
    for (double& value : values) {
      value = mean + sd * normal_quantile(value);
    }
  };
}

double sample_median(Point data) {
  std::vector<double> values(data.begin(), data.end());
  const auto middle = values.begin() + static_cast<std::ptrdiff_t>(values.size() / 2);
  std::ranges::nth_element(values, middle);
  return values.size() % 2 == 1 ? *middle
                                : (*middle + *std::ranges::max_element(values.begin(), middle)) / 2;
}

// Evenly spaced on (-1/2, 1/2).
double regressor(std::size_t index, std::size_t size) {
  return (static_cast<double>(index) + 0.5) / static_cast<double>(size) - 0.5;
}

double fitted_slope(Point responses) {
  const auto size = static_cast<double>(responses.size());
  double products = 0;
  for (std::size_t i = 0; i < responses.size(); ++i) {
    products += regressor(i, responses.size()) * responses[i];
  }
  return products * 12 * size / (size * size - 1);
}

std::vector<double> fitted_line(Point responses) {
  const double mean = sample_mean(responses);
  const double slope = fitted_slope(responses);
  std::vector<double> fitted(responses.size());
  for (std::size_t i = 0; i < fitted.size(); ++i) {
    fitted[i] = mean + slope * regressor(i, fitted.size());
  }
  return fitted;
}

}  // namespace

Problem exponential_rate(spec::Spec& /*spec*/) {
  return {.truth = 2,
          .size = 100,
          .sample = {.draw = exponentials_of(0.5),
                     .statistic = [](Point data) { return 1 / sample_mean(data); },
                     .error =
                         [](Point data) {
                           return sample_deviation(data) / std::pow(sample_mean(data), 2) /
                                  std::sqrt(static_cast<double>(data.size()));
                         },
                     .refit = [](Point data) { return exponentials_of(sample_mean(data)); }}};
}

Problem normal_median(spec::Spec& /*spec*/) {
  return {.truth = 1,
          .size = 51,
          .sample = {.draw = normals_of(1, 1), .statistic = sample_median, .refit = [](Point data) {
                       return normals_of(sample_mean(data), sample_deviation(data));
                     }}};
}

Problem regression_slope(spec::Spec& /*spec*/) {
  const auto draw = [](std::span<double> values) {
    for (std::size_t i = 0; i < values.size(); ++i) {
      values[i] = 2 * regressor(i, values.size()) - std::log(values[i]);
    }
  };
  return {.truth = 2,
          .size = 100,
          .sample = {.draw = draw, .statistic = fitted_slope, .fitted = fitted_line}};
}

Problem series_mean(spec::Spec& spec) {
  const double phi = spec.real("phi", 0.5, -0.95, 0.95);
  const auto draw = [=](std::span<double> values) {
    double deviation = 0;
    for (std::size_t i = 0; i < values.size(); ++i) {
      deviation =
          phi * deviation + (i == 0 ? 1 : std::sqrt(1 - phi * phi)) * normal_quantile(values[i]);
      values[i] = 1 + deviation;
    }
  };
  return {.truth = 1,
          .size = 1000,
          .sample = {.draw = draw, .statistic = sample_mean, .memory = 2 * phi / (1 - phi * phi)}};
}

Problem kalman(spec::Spec& spec) {
  Hidden model{.persistence = spec.real("persistence", 0.9, -1, 1),
               .noise = spec.real("noise", 1, 0.1, 100)};
  if (spec.has("observations")) {
    model.observations = spec.reals("observations");
  } else {
    model.observations = {0.4, 1.3, 0.2, -0.9, 0.6, 1.8, 2.5, 1.1};
  }
  double mean = 0;
  double variance = 0;
  for (const double observed : model.observations) {
    mean *= model.persistence;
    variance = model.persistence * model.persistence * variance + 1;
    const double gain = variance / (variance + model.noise * model.noise);
    mean += gain * (observed - mean);
    variance *= 1 - gain;
  }
  return {.truth = mean, .size = 1000, .hidden = std::move(model)};
}

}  // namespace assay::problems
