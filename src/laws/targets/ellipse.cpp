#include "src/laws/targets/ellipse.hpp"

#include <algorithm>
#include <cmath>
#include "src/laws/cholesky.hpp"

namespace assay::targets {

std::optional<Ellipse> Ellipse::of(std::vector<double> centre, std::span<const double> covariance) {
  const std::size_t size = centre.size();
  Ellipse ellipse;
  ellipse.centre_ = std::move(centre);
  std::vector<double>& root = ellipse.root_;
  std::vector<double>& inverse = ellipse.inverse_root_;
  root.assign(covariance.begin(), covariance.end());
  if (laws::factor_in_place(root, size)) {
    return std::nullopt;
  }
  inverse.resize(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    if (!std::isnormal(root[i * size + i])) {
      return std::nullopt;
    }
    ellipse.log_volume_ += std::log(root[i * size + i]);
    for (std::size_t j = 0; j <= i; ++j) {
      double rest = i == j ? 1 : 0;
      for (std::size_t k = j; k < i; ++k) {
        rest -= root[i * size + k] * inverse[k * size + j];
      }
      inverse[i * size + j] = rest / root[i * size + i];
    }
  }
  return ellipse;
}

void Ellipse::colour(std::span<double> point) const {
  const std::size_t size = centre_.size();
  for (std::size_t i = size; i-- > 0;) {
    double sum = 0;
    for (std::size_t j = 0; j <= i; ++j) {
      sum += root_[i * size + j] * point[j];
    }
    point[i] = centre_[i] + sum;
  }
}

double Ellipse::whitened(std::span<const double> point, std::size_t row) const {
  double sum = 0;
  for (std::size_t j = 0; j <= row; ++j) {
    sum += inverse_root_[row * centre_.size() + j] * (point[j] - centre_[j]);
  }
  return sum;
}

double Ellipse::squared_distance(std::span<const double> point) const {
  double sum = 0;
  for (std::size_t i = 0; i < centre_.size(); ++i) {
    const double z = whitened(point, i);
    sum += z * z;
  }
  return sum;
}

void Ellipse::descent(std::span<const double> point, std::span<double> gradient) const {
  std::ranges::fill(gradient, 0.0);
  for (std::size_t i = 0; i < centre_.size(); ++i) {
    const double z = whitened(point, i);
    for (std::size_t j = 0; j <= i; ++j) {
      gradient[j] -= inverse_root_[i * centre_.size() + j] * z;
    }
  }
}

}  // namespace assay::targets
