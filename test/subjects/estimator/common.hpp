#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/run/check.hpp"
#include "assay/run/test_estimator.hpp"
#include "assay/samplers/variates.hpp"
#include "test/helpers.hpp"

namespace assay::testing::estimates {

using Point = std::span<const double>;
using Settings = std::vector<std::pair<std::string, std::string>>;

constexpr double bridge_truth = 1339.0 / 1440;

inline double bridge(Point u) {
  return std::min(
      {u[0] + u[3], 2 * u[1] + 2 * u[4], u[0] + 3 * u[2] + 2 * u[4], 2 * u[1] + 3 * u[2] + u[3]});
}

inline Result check(const std::string& subject, const Settings& settings,
                    const Options& options = {}) {
  return run_check({"estimator", {subject}, settings}, options);
}

/// NaN if there is no such figure.
inline double figure(const Result& result, const std::string& name) {
  const auto found = std::ranges::find(result.figures, name, &Figure::name);
  return found == result.figures.end() ? std::nan("") : found->value;
}

inline bool fails(const Result& result, const std::string& test) {
  return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
    return outcome.test == test && outcome.verdict == Verdict::fail;
  });
}

/// Whether the value is within this share of the expected one.
inline bool near(double value, double expected, double share) {
  UNSCOPED_INFO(fmt::format("{} for {}", value, expected));
  return std::abs(value - expected) <= share * std::abs(expected);
}

/// Whether the estimate is within five of its errors of the truth.
inline bool agrees(const Estimate& estimate, double truth) {
  UNSCOPED_INFO(fmt::format("{} ± {} for {}", estimate.value, estimate.error, truth));
  return std::abs(estimate.value - truth) <= 5 * estimate.error;
}

template <class Draw>
Estimate mean_of_draws(std::size_t size, const Draw& draw) {
  std::vector<double> values(size);
  std::ranges::generate(values, draw);
  return estimators::mean_of(values);
}

}  // namespace assay::testing::estimates
