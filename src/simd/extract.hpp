// Moving between words and the packed stream, in which they lie end to end, lowest bit first.
#pragma once

#include <cstdint>
#include <span>

#include "src/support/bits.hpp"

namespace assay::simd {

/// Which bits of the packed stream make each value that a test sees. All distances are in bits.
/// Value i joins `fields` fields, the first highest; field j starts at offset + i advance + j
/// stride.
struct Sampling {
  std::uint64_t advance = 64;
  std::uint64_t stride = 64;
  std::uint64_t offset = 0;
  unsigned bits = 64;
  unsigned fields = 1;
  /// Reverses the order of the value's bits.
  bool reversed = false;

  [[nodiscard]] unsigned total_bits() const { return bits * fields; }

  /// From the start of a value's first field to the end of its last.
  [[nodiscard]] std::uint64_t extent() const { return (fields - 1) * stride + bits; }

  friend bool operator==(const Sampling&, const Sampling&) = default;
};

/// The bytes past the last field that the functions below may read.
constexpr std::size_t read_slack = 128;

/// Packs the low `bits` bits of each word; the other bits must be zero. `packed` has room for one
/// more integer than the words need.
void pack(std::span<const std::uint64_t> words, unsigned bits, std::span<std::uint64_t> packed);

/// Fills `values`, for up to 64 total bits. The first field starts at `first_bit`, which includes
/// the sampling's offset.
void extract(const std::uint64_t* packed, std::uint64_t first_bit, const Sampling& sampling,
             std::span<std::uint64_t> values);

/// Of `count` values of up to 128 bits, keeps those whose top `sieve` bits are zero, each cut to
/// its next 64 bits, until `kept` is full. Returns how many it kept.
std::size_t extract_sieved(const std::uint64_t* packed, std::uint64_t first_bit,
                           const Sampling& sampling, std::size_t count, unsigned sieve,
                           std::span<std::uint64_t> kept);

}  // namespace assay::simd
