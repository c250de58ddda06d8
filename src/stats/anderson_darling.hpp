#pragma once

#include <cstdint>
#include <span>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// A² of uniforms given by their tails, in ascending order.
double anderson_darling_statistic(std::span<const Tails> sorted);

/// log P(A² >= statistic) for `n` uniforms. It is exact as n grows; for n >= 4, importance sampling
/// puts it within 15%, on the safe side, down to 1e-18.
double anderson_darling_log_upper(std::uint64_t n, double statistic);

}  // namespace assay::stats
