#include "src/simd/extract.hpp"

#include <algorithm>
#include <array>

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/simd/extract.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
using std::uint32_t;
using std::uint64_t;
using Bytes = const unsigned char* HWY_RESTRICT;

HWY_INLINE uint64_t field_at(Bytes bytes, uint64_t bit, unsigned bits) {
  const auto shift = static_cast<unsigned>(bit % 8);
  uint64_t value = load<uint64_t>(bytes + bit / 8) >> shift;
  if (bits > 57) {
    value |= uint64_t{bytes[bit / 8 + 8]} << (63 - shift) << 1;
  }
  return value & low_mask(bits);
}

// Whether every field lies at the same place within consecutive lanes of this type.
template <class Lane>
HWY_INLINE bool within_lanes(uint64_t first_bit, const Sampling& s) {
  constexpr unsigned width = 8 * sizeof(Lane);
  return s.stride == width && first_bit % width + s.bits <= width;
}

// Fields that are not neighbours in memory defeat the vectoriser, so the common shapes are fixed.
template <class Lane, size_t Fields>
void extract_lanes(Bytes bytes, uint64_t first_bit, unsigned bits, uint64_t* HWY_RESTRICT out,
                   size_t count) {
  const auto shift = static_cast<unsigned>(first_bit % (8 * sizeof(Lane)));
  const auto mask = static_cast<Lane>(low_mask(bits));
  Bytes lanes = bytes + (first_bit - shift) / 8;
  for (size_t i = 0; i < count; ++i) {
    uint64_t value = (load<Lane>(lanes + i * Fields * sizeof(Lane)) >> shift) & mask;
    for (size_t j = 1; j < Fields; ++j) {
      value = (value << (bits % 64)) |
              ((load<Lane>(lanes + (i * Fields + j) * sizeof(Lane)) >> shift) & mask);
    }
    out[i] = value;
  }
}

template <class Lane>
bool try_lanes(Bytes bytes, uint64_t first_bit, const Sampling& s, uint64_t* out, size_t count) {
  if (!within_lanes<Lane>(first_bit, s) || s.advance != s.stride * s.fields) {
    return false;
  }
  switch (s.fields) {
    case 1:
      extract_lanes<Lane, 1>(bytes, first_bit, s.bits, out, count);
      return true;
    case 2:
      extract_lanes<Lane, 2>(bytes, first_bit, s.bits, out, count);
      return true;
    case 4:
      extract_lanes<Lane, 4>(bytes, first_bit, s.bits, out, count);
      return true;
    case 8:
      extract_lanes<Lane, 8>(bytes, first_bit, s.bits, out, count);
      return true;
    default:
      break;
  }
  if (s.fields % 16 != 0 || s.fields == 48) {
    return false;
  }
  std::array<uint64_t, 1024> eights;  // Many narrow fields are joined in two steps.
  const size_t parts = s.fields / 8;
  const Sampling joining{64 * parts, 64, 0, 8 * s.bits, s.fields / 8};
  for (size_t start = 0; start < count; start += eights.size() / parts) {
    const size_t size = std::min(eights.size() / parts, count - start);
    extract_lanes<Lane, 8>(bytes, first_bit + start * s.advance, s.bits, eights.data(),
                           size * parts);
    try_lanes<uint64_t>(reinterpret_cast<const unsigned char*>(eights.data()), 0, joining,
                        out + start, size);
  }
  return true;
}

HWY_INLINE uint64_t swap_groups(uint64_t x, unsigned width, uint64_t mask) {
  return ((x & mask) << width) | ((x >> width) & mask);
}

void extract_values(Bytes bytes, uint64_t first_bit, const Sampling& sampling,
                    uint64_t* HWY_RESTRICT out, size_t count) {
  const Sampling s = sampling;
  if (!try_lanes<uint32_t>(bytes, first_bit, s, out, count) &&
      !try_lanes<uint64_t>(bytes, first_bit, s, out, count) &&
      !try_lanes<std::uint8_t>(bytes, first_bit, s, out, count)) {
    for (size_t start = 0; start < count; start += 256) {
      const size_t end = std::min(count, start + 256);
      for (size_t i = start; i < end; ++i) {
        out[i] = field_at(bytes, first_bit + i * s.advance, s.bits);
      }
      for (unsigned j = 1; j < s.fields; ++j) {
        const uint64_t field_bit = first_bit + j * s.stride;
        for (size_t i = start; i < end; ++i) {
          out[i] = (out[i] << s.bits) | field_at(bytes, field_bit + i * s.advance, s.bits);
        }
      }
    }
  }
  if (s.reversed) {
    const unsigned unused = 64 - s.total_bits();
    for (size_t i = 0; i < count; ++i) {
      uint64_t x = swap_groups(out[i], 1, 0x5555555555555555);
      x = swap_groups(swap_groups(x, 2, 0x3333333333333333), 4, 0x0f0f0f0f0f0f0f0f);
      out[i] = __builtin_bswap64(x) >> unused;
    }
  }
}

// Bit i of the result is set if lane i of the next 64 has none of the bits of `mask`.
template <class Lane>
HWY_INLINE uint64_t clear_lanes(Bytes lanes, uint64_t mask) {
  const hn::CappedTag<Lane, 16> d;
  const auto masks = hn::Set(d, static_cast<Lane>(mask));
  uint64_t result = 0;
  for (size_t i = 0; i < 64; i += hn::Lanes(d)) {
    const auto v = hn::LoadU(d, reinterpret_cast<const Lane*>(lanes) + i);
    std::array<std::uint8_t, 8> found{};
    hn::StoreMaskBits(d, hn::Eq(hn::And(v, masks), hn::Zero(d)), found.data());
    // A load wider than the store would stall.
    result |=
        uint64_t{hn::Lanes(d) > 8 ? load<std::uint16_t>(found.data()) : std::uint16_t{found[0]}}
        << i;
  }
  return result;
}

// Writes the indices of the values whose first field has its top `bits` bits clear.
size_t find_candidates(Bytes bytes, uint64_t first_bit, const Sampling& s, size_t count,
                       unsigned bits, uint32_t* HWY_RESTRICT indices) {
  const uint64_t top_bit = first_bit + s.bits - bits;
  const uint64_t step = s.advance / s.stride;
  const bool narrow = within_lanes<uint32_t>(first_bit, s);
  size_t found = 0;
  size_t i = 0;
  if ((narrow || within_lanes<uint64_t>(first_bit, s)) && s.advance % s.stride == 0 && step >= 1 &&
      step <= 16 && bits > 0) {
    const uint64_t mask = low_mask(bits) << (top_bit % s.stride);
    const size_t group = 64 / step;
    uint64_t starts = 0;
    for (size_t j = 0; j < group; ++j) {
      starts |= uint64_t{1} << (j * step);
    }
    const uint64_t reciprocal = 4096 / step + 1;
    for (; (i + group + 1) < count; i += group) {
      Bytes lanes = bytes + (first_bit - first_bit % s.stride + i * s.advance) / 8;
      uint64_t hits = starts & (narrow ? clear_lanes<uint32_t>(lanes, mask)
                                       : clear_lanes<uint64_t>(lanes, mask));
      for (; hits != 0; hits &= hits - 1) {
        const uint64_t lane = hwy::Num0BitsBelowLS1Bit_Nonzero64(hits);
        indices[found++] = static_cast<uint32_t>(i + lane * reciprocal / 4096);
      }
    }
  }
  for (; i < count; ++i) {
    indices[found] = static_cast<uint32_t>(i);
    found += field_at(bytes, top_bit + i * s.advance, bits) == 0 ? 1U : 0U;
  }
  return found;
}

size_t sieve_values(Bytes bytes, uint64_t first_bit, const Sampling& sampling, size_t count,
                    unsigned sieve, uint64_t* HWY_RESTRICT out, size_t room) {
  const Sampling s = sampling;
  // Where each field goes in the result, and which of its bits the sieve needs clear.
  struct Place {
    uint64_t sieved;
    unsigned left, right;
  };
  std::array<Place, 128> places;
  const unsigned end = std::min(s.total_bits(), sieve + 64);
  const auto used = static_cast<unsigned>(divide_up(end, s.bits));
  for (unsigned j = 0; j < used; ++j) {
    const unsigned last = (j + 1) * s.bits;
    places[j] = {~low_mask(last - std::min(last, sieve)), (end - std::min(end, last)) % 64,
                 last - std::min(end, last)};
  }
  std::array<uint32_t, 4096> indices;
  size_t kept = 0;
  for (size_t start = 0; start < count; start += indices.size()) {
    const uint64_t start_bit = first_bit + start * s.advance;
    const size_t found =
        find_candidates(bytes, start_bit, s, std::min(indices.size(), count - start),
                        std::min(sieve, s.bits), indices.data());
    for (size_t i = 0; i < found && kept < room; ++i) {
      const uint64_t bit = start_bit + indices[i] * s.advance;
      uint64_t value = 0;
      uint64_t sieved = 0;
      for (unsigned j = 0; j < used; ++j) {
        const uint64_t field = field_at(bytes, bit + j * s.stride, s.bits);
        sieved |= field & places[j].sieved;
        value |= field >> places[j].right << places[j].left;
      }
      out[kept] = value;
      kept += sieved == 0 ? 1U : 0U;
    }
  }
  return kept;
}

void pack_words(const uint64_t* HWY_RESTRICT words, size_t count, unsigned bits,
                uint64_t* HWY_RESTRICT out) {
  if (bits == 64) {
    std::copy_n(words, count, out);
    return;
  }
  if (bits == 32) {
    for (size_t i = 0; i < count / 2; ++i) {
      out[i] = words[2 * i] | (words[2 * i + 1] << 32);
    }
    out[count / 2] = count % 2 == 1 ? words[count - 1] : 0;
    return;
  }
  uint64_t pending = 0;
  unsigned held = 0;
  for (size_t i = 0; i < count; ++i) {
    *out = pending |= words[i] << held;
    const bool full = held + bits >= 64;
    held = (held + bits) % 64;
    out += full ? 1 : 0;
    pending = full ? words[i] >> (bits - held) : pending;
  }
  *out = pending;
}

}  // namespace
}  // namespace assay::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::simd {

HWY_EXPORT(extract_values);
HWY_EXPORT(sieve_values);
HWY_EXPORT(pack_words);

void pack(std::span<const std::uint64_t> words, unsigned bits, std::span<std::uint64_t> packed) {
  HWY_DYNAMIC_DISPATCH(pack_words)(words.data(), words.size(), bits, packed.data());
}

void extract(const std::uint64_t* packed, std::uint64_t first_bit, const Sampling& sampling,
             std::span<std::uint64_t> values) {
  HWY_DYNAMIC_DISPATCH(extract_values)
  (reinterpret_cast<const unsigned char*>(packed), first_bit, sampling, values.data(),
   values.size());
}

std::size_t extract_sieved(const std::uint64_t* packed, std::uint64_t first_bit,
                           const Sampling& sampling, std::size_t count, unsigned sieve,
                           std::span<std::uint64_t> kept) {
  return HWY_DYNAMIC_DISPATCH(sieve_values)(reinterpret_cast<const unsigned char*>(packed),
                                            first_bit, sampling, count, sieve, kept.data(),
                                            kept.size());
}

}  // namespace assay::simd
#endif
