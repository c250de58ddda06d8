// Population counts.
#pragma once

#include <cstdint>
#include <span>

namespace assay::kernels {

/// Combines a packed stream with itself `lag` bits later, by exclusive or, or else by subtraction
/// within each integer. `values` is at least lag / 64 + 1 longer than `changes`.
void take_changes(std::span<const std::uint64_t> values, std::uint64_t lag, bool subtract,
                  std::span<std::uint64_t> changes);

/// The ones in each unit of 8, 16, 32 or 64 bits; `weights` has room for all.
void unit_weights(std::span<const std::uint64_t> values, unsigned unit,
                  std::span<std::uint16_t> weights);

/// Replaces the first half of `weights` by the sums of its pairs.
void add_pairs(std::span<std::uint16_t> weights);

constexpr std::size_t trit_window = 8;
constexpr std::size_t trit_patterns = 6561;

/// Classes each weight as below `low` (0), above `high` (2) or between (1), and counts each window
/// of eight classes, as a number in base 3 whose lowest digit is the newest.
void count_trit_windows(std::span<const std::uint16_t> weights, unsigned low, unsigned high,
                        std::span<std::uint32_t, trit_patterns> counts);

constexpr std::size_t pair_group = 512;

/// Adds to counts[64 i + j] how often bit i of a value in `first` differs from bit j of the same
/// value in `second`; only for i < j if they are one span. The size is a multiple of `pair_group`.
void count_differing_bits(std::span<const std::uint64_t> first, std::span<const std::uint64_t> second,
                          std::span<std::uint32_t, 4096> counts);

}  // namespace assay::kernels
