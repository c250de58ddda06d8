// Single passes over the whole stream.
#pragma once

#include <array>
#include <cstdint>
#include <span>

namespace assay::simd {

/// How many of the values have each bit set.
std::array<std::uint64_t, 64> count_bits(std::span<const std::uint64_t> values);

/// At how many places of `first` the value in `second` is the same.
std::uint64_t count_equal(std::span<const std::uint64_t> first,
                          std::span<const std::uint64_t> second);

/// Finds the byte offsets at which the next four bytes, read as a number and combined with
/// `pattern` by exclusive or, are at most `limit`. It leaves the last 128 bytes alone, and stops
/// when `offsets` is full. Returns how many it found; they ascend.
std::size_t find_anchors(std::span<const std::uint64_t> values, std::uint32_t pattern,
                         std::uint32_t limit, std::span<std::uint32_t> offsets);

}  // namespace assay::simd
