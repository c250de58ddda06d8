#pragma once

#include <cstdint>
#include <span>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// The largest gap between x and the cdf of the ascending values in [0,1].
double kolmogorov_distance(std::span<const double> sorted);

/// The law of that gap for `n` independent uniforms, to about five digits in both tails.
Tails kolmogorov_tails(std::uint64_t n, double distance);

}  // namespace assay::stats
