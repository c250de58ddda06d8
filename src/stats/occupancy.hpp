// Laws of balls thrown into urns.
#pragma once

#include <cstdint>
#include <vector>

#include "src/stats/discrete.hpp"

namespace assay::stats {

/// P(z urns are occupied) for z = 0 ... min(balls, urns): r(r-1)...(r-z+1) S(b,z) / r^b.
std::vector<double> occupied_law(std::uint64_t balls, std::uint64_t urns);

/// P(all urns are first occupied at throw t) = r! S(t-1,r-1) / r^t for t = urns ... longest-1,
/// followed by the chance that it takes `longest` throws or more.
std::vector<double> coupon_law(std::uint64_t urns, std::uint64_t longest);

/// The exact mean and variance of the number of balls that land in an occupied urn.
CountMoments collision_moments(double balls, double urns);

/// The law of that number: exact for up to 1,024 balls, and matched to its moments beyond.
DiscreteTails collision_tails(std::uint64_t balls, double urns, std::uint64_t collisions);

/// The mean and variance of the number of repeats among the n circular spacings of n points in m
/// days. The Poisson limit n³/4m is too large by 2/n + 2n²/9m, which pooling would expose.
CountMoments spacing_repeat_moments(double points, double days);

}  // namespace assay::stats
