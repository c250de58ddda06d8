// Linear algebra over GF(2).
#pragma once

#include <cstdint>
#include <span>

namespace assay::simd {

/// The rank of a matrix stored row by row, `row_words` integers to a row. It overwrites it.
unsigned binary_rank(std::span<std::uint64_t> matrix, std::size_t row_words);

/// Packs one bit of each value, lowest first, into `bits`.
void gather_bit(std::span<const std::uint64_t> values, unsigned bit, std::span<std::uint64_t> bits);

/// The length of the shortest linear recurrence that yields the first `length` bits, which are
/// packed lowest first.
std::size_t linear_complexity(std::span<const std::uint64_t> bits, std::size_t length);

}  // namespace assay::simd
