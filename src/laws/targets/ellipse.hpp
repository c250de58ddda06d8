#pragma once

#include <optional>
#include <span>
#include <vector>

namespace assay::targets {

/// A centre and a covariance, as their Cholesky factor L. It is apart from the samplers' linear
/// algebra, so that a slip there cannot hide in the exact draws.
class Ellipse {
 public:
  /// The covariance is given row by row. Nothing, unless it is positive definite.
  static std::optional<Ellipse> of(std::vector<double> centre, std::span<const double> covariance);

  /// Replaces z by centre + L z.
  void colour(std::span<double> point) const;

  /// Mahalanobis's, from the centre.
  [[nodiscard]] double squared_distance(std::span<const double> point) const;

  /// Writes the gradient of minus half that distance.
  void descent(std::span<const double> point, std::span<double> gradient) const;

  /// The logarithm of the determinant of L.
  [[nodiscard]] double log_volume() const { return log_volume_; }

 private:
  [[nodiscard]] double whitened(std::span<const double> point, std::size_t row) const;

  std::vector<double> centre_;
  std::vector<double> root_;
  std::vector<double> inverse_root_;
  double log_volume_ = 0;
};

}  // namespace assay::targets
