#pragma once

#include <cstdint>
#include <span>

namespace assay::simd {

/// Ascending, by Highway's vqsort.
void sort(std::span<std::uint64_t> keys);
void sort(std::span<std::uint32_t> keys);

/// The number of keys, all below 2^bits, that repeat another one. It overwrites them.
std::uint64_t count_repeats(std::span<std::uint64_t> keys, unsigned bits);

/// The same for the circular spacings between the keys in `days` days; 0 stands for 2^64.
std::uint64_t count_spacing_repeats(std::span<std::uint64_t> keys, std::uint64_t days);

}  // namespace assay::simd
