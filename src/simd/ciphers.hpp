// Batches of blocks of the counter-based generators.
#pragma once

#include <array>
#include <cstdint>

#include "src/support/bits.hpp"

namespace assay::simd {

using CipherBatch = std::array<std::uint32_t, 256>;

/// 16 blocks of ChaCha20 from a counter that is a multiple of 16. The counter's upper half is the
/// nonce, and `key` the first 8 bytes of an otherwise zero key.
void chacha_batch(std::uint64_t key, Uint128 first_block, CipherBatch& batch);

/// 64 blocks of Philox4x32-10 from a counter that is a multiple of 64.
void philox_batch(std::uint64_t key, Uint128 first_block, CipherBatch& batch);

}  // namespace assay::simd
