// Population counts.
#pragma once

#include <cstdint>
#include <span>

namespace assay::simd {

/// Combines a packed stream with itself `lag` bits later, by exclusive or, or else by subtraction
/// within each integer. `values` is at least lag / 64 + 1 longer than `changes`.
void take_changes(std::span<const std::uint64_t> values, std::uint64_t lag, bool subtract,
                  std::span<std::uint64_t> changes);

/// The ones in each unit of 8, 16, 32 or 64 bits; `weights` has room for all.
void unit_weights(std::span<const std::uint64_t> values, unsigned unit,
                  std::span<std::uint16_t> weights);

/// Fills `sums`, half as long and elsewhere in memory, with the sums of the pairs of weights.
void add_pairs(std::span<const std::uint16_t> weights, std::span<std::uint16_t> sums);

/// Adds up how many weights fall in each bin of 2^shift weights, from `first` on. The bins at the
/// ends also take all that lies beyond them. There are at most 17.
void count_bins(std::span<const std::uint16_t> weights, unsigned first, unsigned shift,
                std::span<std::uint64_t> bins);

constexpr std::size_t trit_window = 8;
constexpr std::size_t trit_patterns = 6561;

/// Classes each weight as below `low` (0), above `high` (2) or between (1), and counts each window
/// of eight classes, as a number in base 3 whose lowest digit is the newest.
void count_trit_windows(std::span<const std::uint16_t> weights, unsigned low, unsigned high,
                        std::span<std::uint32_t, trit_patterns> counts);

void modulo_three(std::span<const std::uint64_t> values, std::span<std::uint16_t> residues);

constexpr std::size_t triple_group = 32;

/// For each 0 <= a < b <= reach, adds to counts[b (b-1) / 2 + a] how often bits t, t+a and t+b of
/// the packed sequence hold an odd number of ones; for a = 0, bits t and t+b. It runs over the bits
/// of `count` integers, a multiple of `triple_group`, and reads reach / 64 + 1 more.
void count_odd_triples(std::span<const std::uint64_t> bits, std::size_t count, std::size_t reach,
                       std::span<std::uint32_t> counts);

constexpr std::size_t pair_group = 512;

/// Adds to counts[64 i + j] how often bit i of a value in `first` differs from bit j of the same
/// value in `second`; only for i < j if they are one span. The size is a multiple of `pair_group`.
void count_differing_bits(std::span<const std::uint64_t> first,
                          std::span<const std::uint64_t> second,
                          std::span<std::uint32_t, 4096> counts);

}  // namespace assay::simd
