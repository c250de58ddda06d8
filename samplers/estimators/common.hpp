// What the methods share: running moments, points of the cube and checks of arguments.
#pragma once

#include <algorithm>
#include <cmath>
#include <string_view>

#include "assay/estimators/estimate.hpp"

namespace assay::estimators {

/// Welford's mean and variance. Equal values give a variance of exactly 0.
class RunningMean {
 public:
  void add(double value) {
    ++count_;
    const double step = value - mean_;
    mean_ += step * (1 / static_cast<double>(count_));
    squares_ += step * (value - mean_);
  }

  [[nodiscard]] std::size_t count() const { return count_; }
  [[nodiscard]] double mean() const { return mean_; }
  [[nodiscard]] double variance() const { return squares_ / static_cast<double>(count_ - 1); }

  /// Each value cost `cost` evaluations.
  [[nodiscard]] Estimate estimate(std::size_t cost = 1) const {
    return {.value = mean_,
            .error = std::sqrt(variance() / static_cast<double>(count_)),
            .degrees = static_cast<double>(count_ - 1),
            .evaluations = count_ * cost};
  }

 private:
  std::size_t count_ = 0;
  double mean_ = 0;
  double squares_ = 0;
};

inline void fill_uniform(std::span<double> point, RandomBits& bits) {
  for (double& coordinate : point) {
    coordinate = bits.uniform();
  }
}

/// Undoes a rounding onto the edge of the cube.
inline double inside_unit(double value) { return std::clamp(value, 0x1p-53, 1 - 0x1p-53); }

/// Throws "`what` must be at least `least`, not `value`".
void require_at_least(std::string_view what, std::size_t value, std::size_t least);

/// Throws unless the level lies strictly between 0 and 1.
void require_level(double level);

/// The z with P(|Z| <= z) = level.
double normal_multiplier(double level);

/// Replaces logarithms of weights by the weights over the largest, whose logarithm it returns.
/// Throws if that is not finite.
double exponentiate(std::span<double> log_weights);

}  // namespace assay::estimators
