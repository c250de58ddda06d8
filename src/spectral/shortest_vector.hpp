#pragma once

#include <vector>

#include "src/spectral/big.hpp"

namespace assay::spectral {

/// The shortest h other than 0 for which Σ h[i] x[n+i] is constant modulo m, in this dimension.
std::vector<Big> shortest_normal(const Recurrence& recurrence, unsigned dimension);

Big squared_length(const std::vector<Big>& vector);

}  // namespace assay::spectral
