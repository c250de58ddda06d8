#pragma once

#include <cstdint>
#include <span>
#include <vector>

namespace assay::generator {

/// The tuples that `shortest_normal` reads.
inline constexpr std::size_t tuples_to_fit_planes = 11;

/// A short integer vector h without a common factor, for which h·u is nearly constant modulo 2^bits
/// over the first disjoint tuples u of the values. It always finds one, so other tuples must test
/// it.
std::vector<std::int64_t> shortest_normal(std::span<const std::uint64_t> values,
                                          std::size_t dimension, unsigned bits);

}  // namespace assay::generator
