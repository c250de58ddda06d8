#include "src/simd/binary_algebra.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "src/support/bits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/simd/binary_algebra.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
using std::uint64_t;

// Each row in turn clears its lowest bit from all others. Whole vectors are updated, including the
// rows already used, which no longer matter.
unsigned narrow_rank(uint64_t* HWY_RESTRICT rows, size_t count) {
  const hn::CappedTag<uint64_t, 8> d;
  const size_t lanes = hn::Lanes(d);
  const size_t whole = count - count % lanes;
  unsigned rank = 0;
  for (size_t i = 0; i < count; ++i) {
    const uint64_t row = rows[i];
    const uint64_t bit = row & (0 - row);
    rank += row != 0 ? 1U : 0U;
    const auto pivots = hn::Set(d, row);
    const auto bits = hn::Set(d, bit);
    for (size_t j = i - i % lanes; j < whole; j += lanes) {
      const auto v = hn::LoadU(d, rows + j);
      hn::StoreU(hn::IfThenElse(hn::Eq(hn::And(v, bits), bits), hn::Xor(v, pivots), v), d,
                 rows + j);
    }
    for (size_t j = whole; j < count; ++j) {
      rows[j] ^= (rows[j] & bit) != 0 ? row : 0;
    }
  }
  return rank;
}

HWY_INLINE void add_rows(uint64_t* target, const uint64_t* left, const uint64_t* right,
                         size_t words) {
  const hn::CappedTag<uint64_t, 8> d;
  size_t i = 0;
  for (; i + hn::Lanes(d) <= words; i += hn::Lanes(d)) {
    hn::StoreU(hn::Xor(hn::LoadU(d, left + i), hn::LoadU(d, right + i)), d, target + i);
  }
  for (; i < words; ++i) {
    target[i] = left[i] ^ right[i];
  }
}

// The method of four Russians. For each byte of columns, a table holds every sum of the pivot rows
// under the value that it has in that byte, so one addition clears the byte from any other row.
unsigned wide_rank(uint64_t* matrix, size_t rows, size_t words) {
  std::vector<uint64_t> table(256 * words);
  size_t rank = 0;
  for (size_t column = 0; column < 8 * words && rank < rows; ++column) {
    const size_t first = column / 64 * 8;  // The columns before are clear already.
    const size_t length = words - first;
    const auto byte_of = [&](const uint64_t* row) {
      return static_cast<size_t>((row[column / 8 - first] >> (column % 8 * 8)) & 0xff);
    };
    std::array<bool, 256> spanned{true};
    std::array<size_t, 256> sums{};
    size_t size = 1;
    for (size_t i = rank; i < rows; ++i) {
      uint64_t* const row = matrix + i * words + first;
      const size_t byte = byte_of(row);
      if (spanned[byte]) {
        add_rows(row, row, &table[byte * words], length);
        continue;
      }
      for (size_t j = 0; j < size; ++j) {
        const size_t sum = sums[size + j] = sums[j] ^ byte;
        spanned[sum] = true;
        add_rows(&table[sum * words], &table[sums[j] * words], row, length);
      }
      size *= 2;
      std::memmove(row, matrix + rank++ * words + first, 8 * length);
    }
  }
  return static_cast<unsigned>(rank);
}

unsigned matrix_rank(uint64_t* matrix, size_t rows, size_t words) {
  return words == 1 ? narrow_rank(matrix, rows) : wide_rank(matrix, rows, words);
}

void pack_bit(const uint64_t* HWY_RESTRICT values, size_t count, unsigned bit,
              uint64_t* HWY_RESTRICT out) {
  for (size_t start = 0; start < count; start += 64) {
    const uint64_t size = std::min<size_t>(64, count - start);
    uint64_t packed = 0;
    for (uint64_t i = 0; i < size; ++i) {
      packed |= ((values[start + i] >> bit) & 1) << i;
    }
    out[start / 64] = packed;
  }
}

// out = a f + b g, for long polynomials f and g that have a zero word before them.
HWY_INLINE void combine(const unsigned char* f, const unsigned char* g, uint64_t a, uint64_t b,
                        unsigned char* HWY_RESTRICT out, size_t size) {
#if HWY_TARGET == HWY_SCALAR
  uint64_t carry = 0;
  for (size_t i = 0; i < size; i += 8) {
    Uint128 sum = carry;
    for (unsigned bit = 0; bit < 64; ++bit) {
      sum ^= Uint128{((a >> bit) & 1) * load<uint64_t>(f + i) ^
                     ((b >> bit) & 1) * load<uint64_t>(g + i)}
             << bit;
    }
    std::memcpy(out + i, &sum, 8);
    carry = high_half(sum);
  }
#else
  const hn::CappedTag<uint64_t, 8> d;
  const hn::Repartition<std::uint8_t, decltype(d)> d8;
  const auto as = hn::Set(d, a);
  const auto bs = hn::Set(d, b);
  const auto at = [&](const unsigned char* p) HWY_ATTR { return hn::BitCast(d, hn::LoadU(d8, p)); };
  for (size_t i = 0; i < size; i += hn::Lanes(d8)) {
    const auto even = hn::Xor(hn::CLMulLower(at(f + i), as), hn::CLMulLower(at(g + i), bs));
    const auto odd = hn::Xor(hn::CLMulUpper(at(f + i), as), hn::CLMulUpper(at(g + i), bs));
    const auto before =
        hn::Xor(hn::CLMulLower(at(f + i - 8), as), hn::CLMulLower(at(g + i - 8), bs));
    const auto sum = hn::Xor(even, hn::CombineShiftRightBytes<8>(d, odd, before));
    hn::StoreU(hn::BitCast(d8, sum), d8, out + i);
  }
#endif
}

// Berlekamp-Massey on the residual series f = C S / z^n and g = z^m B S / z^n, whose lowest bits
// alone decide each step. So 56 steps run in registers, and their 2 × 2 matrix of polynomials is
// then applied to the whole series by carry-less multiplication.
size_t shortest_recurrence(const uint64_t* bits, size_t length) {
  constexpr size_t batch = 56;
  const size_t words = divide_up(length, 64);
  std::array<std::vector<uint64_t>, 4> series;
  std::array<unsigned char*, 4> bytes{};
  for (size_t i = 0; i < 4; ++i) {
    series[i].resize(words + 12);
    bytes[i] = reinterpret_cast<unsigned char*>(series[i].data() + 1);
  }
  for (size_t i = 0; i < words; ++i) {
    series[0][i + 1] = bits[i];
    series[1][i + 1] = (bits[i] << 1) | (i == 0 ? 1 : bits[i - 1] >> 63);
  }
  auto [f, g, next_f, next_g] = bytes;
  uint64_t degree = 0;
  for (size_t start = 0; start < length; start += batch) {
    const size_t at = start / 8;
    auto low_f = load<uint64_t>(f + at);
    auto low_g = load<uint64_t>(g + at);
    std::array<uint64_t, 4> m{1, 0, 0, 1};
    for (size_t n = start; n < std::min(start + batch, length); ++n) {
      const uint64_t differs = 0 - (low_f & 1);
      const uint64_t grows = 2 * degree <= n ? differs : 0;
      degree ^= (degree ^ (n + 1 - degree)) & grows;
      low_f ^= low_g & differs;
      low_g ^= low_f & grows;
      low_f >>= 1;
      m[0] ^= m[2] & differs;
      m[1] ^= m[3] & differs;
      m[2] = (m[2] ^ (m[0] & grows)) << 1;
      m[3] = (m[3] ^ (m[1] & grows)) << 1;
    }
    const size_t size = divide_up(length, 8) - at;
    combine(f + at, g + at, m[0], m[1], next_f + at, size);
    combine(f + at, g + at, m[2], m[3], next_g + at, size);
    std::memset(next_f + at - 1, 0, 1);
    std::memset(next_g + at - 1, 0, 1);
    std::swap(f, next_f);
    std::swap(g, next_g);
  }
  return degree;
}

}  // namespace
}  // namespace assay::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::simd {

HWY_EXPORT(matrix_rank);
HWY_EXPORT(pack_bit);
HWY_EXPORT(shortest_recurrence);

unsigned binary_rank(std::span<std::uint64_t> matrix, std::size_t row_words) {
  return HWY_DYNAMIC_DISPATCH(matrix_rank)(matrix.data(), matrix.size() / row_words, row_words);
}

void gather_bit(std::span<const std::uint64_t> values, unsigned bit,
                std::span<std::uint64_t> bits) {
  HWY_DYNAMIC_DISPATCH(pack_bit)(values.data(), values.size(), bit, bits.data());
}

std::size_t linear_complexity(std::span<const std::uint64_t> bits, std::size_t length) {
  return HWY_DYNAMIC_DISPATCH(shortest_recurrence)(bits.data(), length);
}

}  // namespace assay::simd
#endif
