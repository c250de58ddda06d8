// The sample means and covariances of a vector's first coordinates. They bear on no verdict.
#pragma once

#include <span>
#include <vector>

#include "assay/run/result.hpp"
#include "src/laws/joint/vector_law.hpp"

namespace assay::joint {

class SampleMoments {
 public:
  explicit SampleMoments(std::size_t dimension);

  void add(std::span<const double> row);

  /// Adds figures and, after a failure, the slip whose covariance fits.
  void describe(const laws::VectorLaw& law, Result& result) const;

 private:
  [[nodiscard]] double covariance(std::size_t i, std::size_t j) const;
  /// Of that, for a normal vector with this covariance.
  [[nodiscard]] double standard_error(const laws::Rows& matrix, std::size_t i, std::size_t j) const;
  [[nodiscard]] bool fits(const laws::Rows& matrix) const;

  double count_ = 0;
  /// Sums are taken about the first row, so that a large mean costs no digits.
  std::vector<double> origin_;
  std::vector<double> sums_;
  laws::Rows products_;
};

}  // namespace assay::joint
