// An error of a scheme at each step size, averaged over paths, and how fast it shrinks.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <optional>

#include "assay/run/result.hpp"

namespace assay::process {

/// The step sizes; each is half the one before.
constexpr std::size_t levels = 6;
constexpr std::size_t halvings = levels - 1;

struct Mean {
  double count = 0;
  double sum = 0;
  double squares = 0;

  void add(double x) {
    ++count;
    sum += x;
    squares += x * x;
  }
  [[nodiscard]] double value() const { return sum / count; }
  [[nodiscard]] double size() const { return std::abs(value()); }
  [[nodiscard]] double error() const {
    return std::sqrt(std::max(squares / count - value() * value(), 0.0) / std::max(count - 1, 1.0));
  }
};

/// Levels run from the coarsest step to the finest. Errors below `floor` count as rounding.
class StepErrors {
 public:
  /// One path's error at each level.
  template <class ErrorAt>
  void add(ErrorAt error_at) {
    const double finest = error_at(halvings - 1);
    for (std::size_t level = 0; level < halvings; ++level) {
      const double error = error_at(level);
      means_[level].add(error);
      products_[level] += error * finest;
    }
  }

  [[nodiscard]] const Mean& operator[](std::size_t level) const { return means_[level]; }
  [[nodiscard]] const Mean& back() const { return means_.back(); }

  /// The standard errors by which the finest error exceeds what every coarser one allows at this
  /// order. It holds whatever the correlation between levels.
  [[nodiscard]] double excess(double order, double floor) const;

  /// The same, path by path. An error that does not shrink at all is nearly the same at every
  /// level, so most of its noise cancels.
  [[nodiscard]] double paired_excess(double order, double floor) const;

  /// The order between the coarsest and the finest level at which the error is clear of the noise.
  [[nodiscard]] std::optional<Figure> slope(double floor) const;

 private:
  std::array<Mean, halvings> means_{};
  std::array<double, halvings> products_{};
};

}  // namespace assay::process
