#include "src/simd/sort.hpp"

#include <hwy/contrib/sort/vqsort.h>

#include <algorithm>
#include "src/support/bits.hpp"
#include "src/support/scratch.hpp"

namespace assay::simd {
namespace {

template <class Key>
void sort_keys(std::span<Key> keys) {
  thread_local const hwy::Sorter sorter;  // Only a work area.
  sorter(keys.data(), keys.size(), hwy::SortAscending());
}

template <class Key>
std::uint64_t sorted_repeats(std::span<Key> keys) {
  sort_keys(keys);
  std::uint64_t repeats = 0;
  for (std::size_t i = 1; i < keys.size(); ++i) {
    repeats += keys[i] == keys[i - 1] ? 1U : 0U;
  }
  return repeats;
}

template <class Key>
void to_spacings(std::span<Key> keys, std::uint64_t days) {
  sort_keys(keys);
  const Key around = static_cast<Key>(days) + keys.front() - keys.back();
  for (std::size_t i = 0; i + 1 < keys.size(); ++i) {
    keys[i] = keys[i + 1] - keys[i];
  }
  keys.back() = around;
}

// Keys of 32 bits sort twice as fast.
std::span<std::uint32_t> narrowed(std::span<const std::uint64_t> keys) {
  const std::span narrow = scratch<std::uint32_t>(keys.size());
  std::ranges::transform(keys, narrow.begin(),
                         [](std::uint64_t key) { return static_cast<std::uint32_t>(key); });
  return narrow;
}

}  // namespace

void sort(std::span<std::uint64_t> keys) { sort_keys(keys); }
void sort(std::span<std::uint32_t> keys) { sort_keys(keys); }

std::uint64_t count_repeats(std::span<std::uint64_t> keys, unsigned bits) {
  if (bits > 32) {
    return sorted_repeats(keys);
  }
  return sorted_repeats(narrowed(keys));
}

std::uint64_t count_spacing_repeats(std::span<std::uint64_t> keys, std::uint64_t days) {
  if (days - 1 > low_mask(32)) {
    to_spacings(keys, days);
    return sorted_repeats(keys);
  }
  const std::span narrow = narrowed(keys);
  to_spacings(narrow, days);
  return sorted_repeats(narrow);
}

}  // namespace assay::simd
