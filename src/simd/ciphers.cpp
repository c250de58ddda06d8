#include "src/simd/ciphers.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/simd/ciphers.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::simd::HWY_NAMESPACE {
namespace {

using std::uint32_t;

HWY_INLINE uint32_t rotated(uint32_t x, int count) { return (x << count) | (x >> (32 - count)); }

HWY_INLINE void quarter_round(uint32_t& a, uint32_t& b, uint32_t& c, uint32_t& d) {
  d = rotated(d ^ (a += b), 16);
  b = rotated(b ^ (c += d), 12);
  d = rotated(d ^ (a += b), 8);
  b = rotated(b ^ (c += d), 7);
}

HWY_INLINE uint32_t part(Uint128 value, int index) {
  return static_cast<uint32_t>(value >> (32 * index));
}

// Each loop over blocks is straight-line code, which the compiler runs one block to a lane.
void chacha(std::uint64_t key, Uint128 first, uint32_t* HWY_RESTRICT out) {
  const std::array<uint32_t, 16> start{0x61707865,
                                       0x3320646e,
                                       0x79622d32,
                                       0x6b206574,
                                       part(key, 0),
                                       part(key, 1),
                                       0,
                                       0,
                                       0,
                                       0,
                                       0,
                                       0,
                                       part(first, 0),
                                       part(first, 1),
                                       part(first, 2),
                                       part(first, 3)};
  std::array<std::array<uint32_t, 16>, 16> x;
  for (std::size_t word = 0; word < 16; ++word) {
    for (uint32_t block = 0; block < 16; ++block) {
      x[word][block] = start[word] + (word == 12 ? block : 0);
    }
  }
  const auto initial = x;
  for (int round = 0; round < 10; ++round) {
    for (std::size_t i = 0; i < 16; ++i) {
      quarter_round(x[0][i], x[4][i], x[8][i], x[12][i]);
      quarter_round(x[1][i], x[5][i], x[9][i], x[13][i]);
      quarter_round(x[2][i], x[6][i], x[10][i], x[14][i]);
      quarter_round(x[3][i], x[7][i], x[11][i], x[15][i]);
      quarter_round(x[0][i], x[5][i], x[10][i], x[15][i]);
      quarter_round(x[1][i], x[6][i], x[11][i], x[12][i]);
      quarter_round(x[2][i], x[7][i], x[8][i], x[13][i]);
      quarter_round(x[3][i], x[4][i], x[9][i], x[14][i]);
    }
  }
  for (std::size_t block = 0; block < 16; ++block) {
    for (std::size_t word = 0; word < 16; ++word) {
      out[16 * block + word] = x[word][block] + initial[word][block];
    }
  }
}

void philox(std::uint64_t key, Uint128 first, uint32_t* HWY_RESTRICT out) {
  const std::array<uint32_t, 4> start{part(first, 0), part(first, 1), part(first, 2),
                                      part(first, 3)};
  for (std::size_t block = 0; block < 64; ++block) {
    uint32_t a = start[0] + static_cast<uint32_t>(block);
    uint32_t b = start[1];
    uint32_t c = start[2];
    uint32_t d = start[3];
#pragma GCC unroll 10
    for (uint32_t round = 0; round < 10; ++round) {
      const std::uint64_t left = std::uint64_t{0xd2511f53} * a;
      const std::uint64_t right = std::uint64_t{0xcd9e8d57} * c;
      a = static_cast<uint32_t>(right >> 32) ^ b ^ (part(key, 0) + round * 0x9e3779b9);
      c = static_cast<uint32_t>(left >> 32) ^ d ^ (part(key, 1) + round * 0xbb67ae85);
      b = static_cast<uint32_t>(right);
      d = static_cast<uint32_t>(left);
    }
    out[4 * block] = a;
    out[4 * block + 1] = b;
    out[4 * block + 2] = c;
    out[4 * block + 3] = d;
  }
}

}  // namespace
}  // namespace assay::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::simd {

HWY_EXPORT(chacha);
HWY_EXPORT(philox);

void chacha_batch(std::uint64_t key, Uint128 first_block, CipherBatch& batch) {
  HWY_DYNAMIC_DISPATCH(chacha)(key, first_block, batch.data());
}

void philox_batch(std::uint64_t key, Uint128 first_block, CipherBatch& batch) {
  HWY_DYNAMIC_DISPATCH(philox)(key, first_block, batch.data());
}

}  // namespace assay::simd
#endif
