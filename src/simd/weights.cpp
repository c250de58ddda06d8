#include "src/simd/weights.hpp"

#include <algorithm>
#include <array>
#include <vector>

#include "src/support/bits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/simd/weights.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
using std::uint16_t;
using std::uint32_t;
using std::uint64_t;

void changes_of(const uint64_t* HWY_RESTRICT values, uint64_t lag, bool subtract,
                uint64_t* HWY_RESTRICT out, size_t count) {
  const uint64_t* later = values + lag / 64;
  const auto shift = static_cast<unsigned>(lag % 64);
  for (size_t i = 0; i < count; ++i) {
    const uint64_t value = (later[i] >> shift) | (later[i + 1] << (63 - shift) << 1);
    out[i] = subtract ? value - values[i] : value ^ values[i];
  }
}

template <class Unit>
void weigh_units(const uint64_t* values, size_t count, uint16_t* HWY_RESTRICT out) {
  const hn::ScalableTag<Unit> d;
  constexpr size_t tile_size = 1024;
  std::array<Unit, tile_size> tile{};
  const size_t units = count * 8 / sizeof(Unit);
  for (size_t start = 0; start < units; start += tile_size) {
    const size_t size = std::min(tile_size, units - start);
    const auto* source = reinterpret_cast<const Unit*>(values) + start;
    if (size < tile_size || HWY_TARGET == HWY_SCALAR) {  // No load may pass the end, or alias.
      source = static_cast<const Unit*>(std::memcpy(tile.data(), source, size * sizeof(Unit)));
    }
    for (size_t i = 0; i < size; i += hn::Lanes(d)) {
      hn::StoreU(hn::PopulationCount(hn::LoadU(d, source + i)), d, &tile[i]);
    }
    for (size_t i = 0; i < size; ++i) {
      out[start + i] = static_cast<uint16_t>(tile[i]);
    }
  }
}

void weigh(const uint64_t* values, size_t count, unsigned unit, uint16_t* out) {
  if (unit == 8) {
    weigh_units<std::uint8_t>(values, count, out);
  } else if (unit == 16) {
    weigh_units<uint16_t>(values, count, out);
  } else if (unit == 32) {
    weigh_units<uint32_t>(values, count, out);
  } else {
    weigh_units<uint64_t>(values, count, out);
  }
}

void sum_pairs(const uint16_t* HWY_RESTRICT weights, size_t count, uint16_t* HWY_RESTRICT sums) {
  for (size_t i = 0; i < count / 2; ++i) {
    sums[i] = static_cast<uint16_t>(weights[2 * i] + weights[2 * i + 1]);
  }
}

// With so few bins, one vector comparison for each is faster than one increment for each weight.
void tally_bins(const uint16_t* HWY_RESTRICT weights, size_t count, uint16_t first, unsigned shift,
                uint64_t* HWY_RESTRICT bins, size_t bin_count) {
  const hn::CappedTag<std::uint8_t, 64> d;
  alignas(64) std::array<std::uint8_t, 4096> tile;
  const auto last = static_cast<uint16_t>((bin_count - 1) << shift);
  for (size_t start = 0; start < count; start += tile.size()) {
    const size_t size = std::min(tile.size(), count - start);
    const size_t padded = round_up(size, 64);
    for (size_t i = 0; i < size; ++i) {
      const auto above = static_cast<uint16_t>(std::max(weights[start + i], first) - first);
      tile[i] = static_cast<std::uint8_t>(std::min(above, last) >> (shift % 16));
    }
    std::fill(tile.begin() + size, tile.begin() + padded, 0xff);
    for (size_t bin = 0; bin < bin_count; ++bin) {
      const auto wanted = hn::Set(d, static_cast<std::uint8_t>(bin));
      size_t total = 0;
#pragma GCC unroll 4
      for (size_t i = 0; i < padded; i += hn::Lanes(d)) {
        total += hn::CountTrue(d, hn::Eq(hn::Load(d, &tile[i]), wanted));
      }
      bins[bin] += total;
    }
  }
}

// Windows of 2, 4 and 8 are built from halves, which leaves only the counting to scalar code.
void tally_trits(const uint16_t* HWY_RESTRICT weights, size_t count, uint16_t low, uint16_t high,
                 uint32_t* HWY_RESTRICT counts) {
  constexpr size_t tile = 1024;
  std::array<uint16_t, tile + trit_window> a;
  std::array<uint16_t, tile + trit_window> b;
  for (size_t start = 0; start + trit_window <= count; start += tile) {
    const size_t size = std::min(tile, count - trit_window + 1 - start);
    for (size_t i = 0; i < size + 7; ++i) {
      a[i] = static_cast<uint16_t>((weights[start + i] >= low ? 1 : 0) +
                                   (weights[start + i] > high ? 1 : 0));
    }
    for (size_t i = 0; i < size + 6; ++i) {
      b[i] = static_cast<uint16_t>(3 * a[i] + a[i + 1]);
    }
    for (size_t i = 0; i < size + 4; ++i) {
      a[i] = static_cast<uint16_t>(9 * b[i] + b[i + 2]);
    }
    for (size_t i = 0; i < size; ++i) {
      b[i] = static_cast<uint16_t>(81 * a[i] + a[i + 4]);
    }
#pragma GCC unroll 8
    for (size_t i = 0; i < size; ++i) {
      ++counts[b[i]];
    }
  }
}

// 2^8 is 1 modulo 3, so the parts of a value can be added first.
void reduce_by_three(const uint64_t* HWY_RESTRICT values, size_t count,
                     uint16_t* HWY_RESTRICT out) {
  for (size_t i = 0; i < count; ++i) {
    uint64_t sum = (values[i] & 0xffffffff) + (values[i] >> 32);
    sum = (sum & 0xffff) + (sum >> 16);
    out[i] = static_cast<uint16_t>((sum & 0xff) + (sum >> 8));
  }
  for (size_t i = 0; i < count; ++i) {
    out[i] %= 3;
  }
}

constexpr size_t groups_at_once = 4;
struct alignas(64) Plane : std::array<uint64_t, 8 * groups_at_once> {};
static_assert(sizeof(Plane) == 8 * triple_group);
// Row b holds bit b of every value in the groups.
using Planes = std::array<Plane, 64>;

// Adds the Hamming distance from `own` to each of `count` others, reading them in whole fours.
// Four counts share one sum across the lanes, in 16 bits each.
HWY_INLINE void add_distances(const Plane& own, const Plane* others, size_t count,
                              uint32_t* HWY_RESTRICT counts) {
  const hn::CappedTag<uint64_t, 8> d;
  for (size_t j = 0; j < count; j += 4) {
    auto sums = hn::Zero(d);
    for (size_t column = 4; column-- > 0;) {
      sums = hn::ShiftLeft<16>(sums);
      for (size_t k = 0; k < own.size(); k += hn::Lanes(d)) {
        const auto differing = hn::Xor(hn::Load(d, &own[k]), hn::Load(d, &others[j + column][k]));
        sums = hn::Add(sums, hn::PopulationCount(differing));
      }
    }
    const uint64_t four = hn::GetLane(hn::SumOfLanes(d, sums));
    for (size_t column = 0; column < 4 && j + column < count; ++column) {
      counts[j + column] += static_cast<uint16_t>(four >> (16 * column));
    }
  }
}

// Transposes 64 × 64 bit matrices side by side, by swapping ever smaller corners.
void to_planes(const uint64_t* values, size_t width, Planes& planes) {
  for (size_t row = 0; row < 64; ++row) {
    std::copy_n(values + row * width, width, planes[row].begin());
    std::fill(planes[row].begin() + width, planes[row].end(), 0);
  }
  const hn::CappedTag<uint64_t, 8> d;
  uint64_t mask = 0xffffffff;
  for (size_t half = 32; half > 0; half /= 2, mask ^= mask << half) {
    const auto shift = static_cast<int>(half);
    for (size_t row = 0; row < 64; row = (row + half + 1) & ~half) {
      for (size_t i = 0; i < 8 * groups_at_once; i += hn::Lanes(d)) {
        const auto upper = hn::LoadU(d, &planes[row][i]);
        const auto lower = hn::LoadU(d, &planes[row + half][i]);
        const auto swap =
            hn::And(hn::Xor(hn::ShiftRightSame(upper, shift), lower), hn::Set(d, mask));
        hn::StoreU(hn::Xor(upper, hn::ShiftLeftSame(swap, shift)), d, &planes[row][i]);
        hn::StoreU(hn::Xor(lower, swap), d, &planes[row + half][i]);
      }
    }
  }
}

void tally_pairs(const uint64_t* first, const uint64_t* second, size_t count, uint32_t* counts) {
  Planes left;
  Planes other;
  const Planes& right = first == second ? left : other;
  for (size_t start = 0; start < count; start += groups_at_once * pair_group) {
    const size_t width = std::min(groups_at_once * pair_group, count - start) / 64;
    to_planes(first + start, width, left);
    if (first != second) {
      to_planes(second + start, width, other);
    }
    for (size_t i = 0; i < 64; ++i) {
      const size_t from = first == second ? i / 4 * 4 : 0;
      add_distances(left[i], &right[from], 64 - from, counts + 64 * i + from);
    }
  }
}

void tally_triples(const uint64_t* bits, size_t count, size_t reach, uint32_t* counts) {
  std::vector<Plane> shifted(reach + 4);  // Row 0 stays clear, which makes a triple a pair.
  for (size_t start = 0; start < count; start += triple_group) {
    for (size_t lag = 1; lag <= reach; ++lag) {
      changes_of(bits + start, lag, false, shifted[lag].data(), triple_group);
    }
    // Rows hold x[t] ^ x[t+lag], so adding x[t] to one of two leaves three bits.
    for (size_t far = 1; far <= reach; ++far) {
      Plane own;
      for (size_t i = 0; i < triple_group; ++i) {
        own[i] = shifted[far][i] ^ bits[start + i];
      }
      uint32_t* const row = counts + far * (far - 1) / 2;
      add_distances(shifted[far], shifted.data(), 1, row);
      add_distances(own, &shifted[1], far - 1, row + 1);
    }
  }
}

}  // namespace
}  // namespace assay::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::simd {

HWY_EXPORT(changes_of);
HWY_EXPORT(weigh);
HWY_EXPORT(sum_pairs);
HWY_EXPORT(tally_bins);
HWY_EXPORT(tally_trits);
HWY_EXPORT(tally_pairs);
HWY_EXPORT(tally_triples);
HWY_EXPORT(reduce_by_three);

void take_changes(std::span<const std::uint64_t> values, std::uint64_t lag, bool subtract,
                  std::span<std::uint64_t> changes) {
  HWY_DYNAMIC_DISPATCH(changes_of)(values.data(), lag, subtract, changes.data(), changes.size());
}

void unit_weights(std::span<const std::uint64_t> values, unsigned unit,
                  std::span<std::uint16_t> weights) {
  HWY_DYNAMIC_DISPATCH(weigh)(values.data(), values.size(), unit, weights.data());
}

void add_pairs(std::span<const std::uint16_t> weights, std::span<std::uint16_t> sums) {
  HWY_DYNAMIC_DISPATCH(sum_pairs)(weights.data(), weights.size(), sums.data());
}

void count_bins(std::span<const std::uint16_t> weights, unsigned first, unsigned shift,
                std::span<std::uint64_t> bins) {
  HWY_DYNAMIC_DISPATCH(tally_bins)
  (weights.data(), weights.size(), static_cast<std::uint16_t>(first), shift, bins.data(),
   bins.size());
}

void count_trit_windows(std::span<const std::uint16_t> weights, unsigned low, unsigned high,
                        std::span<std::uint32_t, trit_patterns> counts) {
  HWY_DYNAMIC_DISPATCH(tally_trits)
  (weights.data(), weights.size(), static_cast<std::uint16_t>(low),
   static_cast<std::uint16_t>(high), counts.data());
}

void modulo_three(std::span<const std::uint64_t> values, std::span<std::uint16_t> residues) {
  HWY_DYNAMIC_DISPATCH(reduce_by_three)(values.data(), values.size(), residues.data());
}

void count_odd_triples(std::span<const std::uint64_t> bits, std::size_t count, std::size_t reach,
                       std::span<std::uint32_t> counts) {
  HWY_DYNAMIC_DISPATCH(tally_triples)(bits.data(), count, reach, counts.data());
}

void count_differing_bits(std::span<const std::uint64_t> first,
                          std::span<const std::uint64_t> second,
                          std::span<std::uint32_t, 4096> counts) {
  HWY_DYNAMIC_DISPATCH(tally_pairs)(first.data(), second.data(), first.size(), counts.data());
}

}  // namespace assay::simd
#endif
