#include "src/simd/scan.hpp"

#include <algorithm>

#include "src/support/bits.hpp"

#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "src/simd/scan.cpp"
#include <hwy/foreach_target.h>

#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace assay::simd::HWY_NAMESPACE {
namespace {

namespace hn = hwy::HWY_NAMESPACE;
using std::size_t;
using std::uint32_t;
using std::uint64_t;

// Each bit is counted in a field of its own: four bits wide for 15 values, then a byte for 255.
void tally_bits(const uint64_t* HWY_RESTRICT values, size_t count, uint64_t* HWY_RESTRICT totals) {
  const hn::CappedTag<uint64_t, 8> d;
  const size_t lanes = hn::Lanes(d);
  const auto ones = hn::Set(d, 0x1111111111111111);
  const auto low_nibbles = hn::Set(d, 0x0f0f0f0f0f0f0f0f);
  size_t i = 0;
  while (i + lanes <= count) {
    std::array<std::array<uint64_t, 8>, 8> bytes{};
    const auto add_to = [&](size_t bit, auto nibbles) HWY_ATTR {
      uint64_t* const sums = bytes[bit].data();
      hn::StoreU(hn::Add(hn::LoadU(d, sums), hn::And(nibbles, low_nibbles)), d, sums);
    };
    for (int group = 0; group < 17; ++group) {
      auto first = hn::Zero(d);
      auto second = first;
      auto third = first;
      auto fourth = first;
      for (int step = 0; step < 15 && i + lanes <= count; ++step, i += lanes) {
        const auto v = hn::LoadU(d, values + i);
        first = hn::Add(first, hn::And(v, ones));
        second = hn::Add(second, hn::And(hn::ShiftRight<1>(v), ones));
        third = hn::Add(third, hn::And(hn::ShiftRight<2>(v), ones));
        fourth = hn::Add(fourth, hn::And(hn::ShiftRight<3>(v), ones));
      }
      add_to(0, first);
      add_to(1, second);
      add_to(2, third);
      add_to(3, fourth);
      add_to(4, hn::ShiftRight<4>(first));
      add_to(5, hn::ShiftRight<4>(second));
      add_to(6, hn::ShiftRight<4>(third));
      add_to(7, hn::ShiftRight<4>(fourth));
    }
    for (size_t bit = 0; bit < 64; ++bit) {
      for (size_t lane = 0; lane < lanes; ++lane) {
        totals[bit] += (bytes[bit % 8][lane] >> (bit - bit % 8)) & 0xff;
      }
    }
  }
  for (; i < count; ++i) {
    for (size_t bit = 0; bit < 64; ++bit) {
      totals[bit] += (values[i] >> bit) & 1;
    }
  }
}

uint64_t tally_equal(const uint64_t* first, const uint64_t* second, size_t count) {
  uint64_t equal = 0;
  for (size_t i = 0; i < count; ++i) {
    equal += first[i] == second[i] ? 1U : 0U;
  }
  return equal;
}

size_t scan_anchors(const unsigned char* HWY_RESTRICT bytes, size_t size, uint32_t pattern,
                    uint32_t limit, uint32_t* HWY_RESTRICT offsets, size_t room) {
  const hn::CappedTag<std::uint8_t, 64> d8;
  const hn::CappedTag<uint32_t, 16> d;
  const size_t step = 4 * hn::Lanes(d);
  const auto patterns = hn::Set(d, pattern);
  const auto limits = hn::Set(d, limit);
  const auto windows = [&](size_t at) HWY_ATTR {
#if HWY_TARGET == HWY_SCALAR
    (void)d8;
    return hn::Xor(hn::Set(d, load<uint32_t>(bytes + at)), patterns);
#else
    return hn::Xor(hn::BitCast(d, hn::LoadU(d8, bytes + at)), patterns);
#endif
  };
  const size_t end = size < 128 ? 0 : (size - 128) / 64 * 64;
  size_t found = 0;
  for (size_t at = 0; at < end; at += step) {
    const auto least =
        hn::Min(hn::Min(windows(at), windows(at + 1)), hn::Min(windows(at + 2), windows(at + 3)));
    if (hn::AllTrue(d, hn::Gt(least, limits))) {
      continue;
    }
    for (size_t i = at; i < at + step && found < room; ++i) {
      offsets[found] = static_cast<uint32_t>(i);
      found += (load<uint32_t>(bytes + i) ^ pattern) <= limit ? 1U : 0U;
    }
  }
  return found;
}

}  // namespace
}  // namespace assay::simd::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace assay::simd {

HWY_EXPORT(tally_bits);
HWY_EXPORT(tally_equal);
HWY_EXPORT(scan_anchors);

std::array<std::uint64_t, 64> count_bits(std::span<const std::uint64_t> values) {
  std::array<std::uint64_t, 64> totals{};
  HWY_DYNAMIC_DISPATCH(tally_bits)(values.data(), values.size(), totals.data());
  return totals;
}

std::uint64_t count_equal(std::span<const std::uint64_t> first,
                          std::span<const std::uint64_t> second) {
  return HWY_DYNAMIC_DISPATCH(tally_equal)(first.data(), second.data(), first.size());
}

std::size_t find_anchors(std::span<const std::uint64_t> values, std::uint32_t pattern,
                         std::uint32_t limit, std::span<std::uint32_t> offsets) {
  return HWY_DYNAMIC_DISPATCH(scan_anchors)(reinterpret_cast<const unsigned char*>(values.data()),
                                            values.size_bytes(), pattern, limit, offsets.data(),
                                            offsets.size());
}

}  // namespace assay::simd
#endif
