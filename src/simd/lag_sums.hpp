#pragma once

#include <array>
#include <cstddef>
#include <span>

namespace assay::simd {

constexpr std::size_t lags_at_once = 32;

/// The sum over t of x[t] x[t + first + k], for each k. The lanes of a vector hold different lags,
/// so each sum is taken in the same order on any instruction set.
std::array<double, lags_at_once> lag_sums(std::span<const double> x, std::size_t first);

}  // namespace assay::simd
