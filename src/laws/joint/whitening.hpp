// The linear algebra of the laws of vectors, apart from the samplers' own.
#pragma once

#include <string_view>
#include <vector>

#include "src/laws/joint/vector_law.hpp"

namespace assay::laws {

/// An eigenvalue of a correlation matrix that is below this share of the largest counts as 0.
constexpr double null_eigenvalue = 1e-11;

/// Takes a centred vector to uncorrelated parts of variance 1.
struct Whitening {
  /// Of each coordinate; 0 for a constant one.
  std::vector<double> sd;
  /// These apply to the coordinates over their sd. With full rank they are the inverse of
  /// Cholesky's factor, so each part is a coordinate given those before it. Otherwise the parts are
  /// principal components.
  Rows parts;
  /// Directions of length 1 in which the vector does not vary, constant coordinates included.
  Rows constraints;
  double largest_eigenvalue = 0;
  /// The largest of those that count as 0.
  double neglected_eigenvalue = 0;
  /// Cholesky's factor of the covariance, with full rank.
  Rows factor;
};

/// Refuses a matrix that is not square, not symmetric or not positive semi-definite.
Whitening whiten(const Rows& covariance, const spec::Spec& spec, std::string_view key);

/// Refuses a matrix that is not positive definite.
Rows invert(const Rows& matrix, const spec::Spec& spec, std::string_view key);

/// left' * right.
Rows cross_product(const Rows& left, const Rows& right);

}  // namespace assay::laws
