#pragma once

#include <cstdint>
#include <span>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// A² of uniforms given by their tails, in ascending order.
double anderson_darling_statistic(std::span<const Tails> sorted);

/// log P(A² >= statistic) for `n` uniforms: exact as n grows, and for n >= 4 within a factor of
/// 1.5 of the truth all through the upper tail.
double anderson_darling_log_upper(std::uint64_t n, double statistic);

}  // namespace assay::stats
