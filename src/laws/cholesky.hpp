#pragma once

#include <optional>
#include <span>

namespace assay::laws {

/// Replaces the lower triangle of a symmetric matrix, stored by rows, by Cholesky's factor. A
/// column whose pivot is zero but for rounding becomes zero, which Eigen's LLT cannot do. Returns
/// the first row with a negative pivot, if any.
std::optional<std::size_t> factor_in_place(std::span<double> matrix, std::size_t size);

}  // namespace assay::laws
