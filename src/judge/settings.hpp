#pragma once

#include <cstdint>

#include "assay/run/options.hpp"

namespace assay::judge {

/// Positions in bits then stay far from overflow.
constexpr std::uint64_t most_words = std::uint64_t{1} << 54;

/// Throws an Error for an alpha, a size or a time that is out of range.
void check_ranges(const Options& options);

/// Throws an Error if a single check is asked to be sharded or resumed.
void refuse_shares(const Options& options);

}  // namespace assay::judge
