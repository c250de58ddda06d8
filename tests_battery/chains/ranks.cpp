#include "tests_battery/chains/ranks.hpp"

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "src/simd/sort.hpp"
#include "src/stats/continuous.hpp"
#include "src/support/bits.hpp"
#include "src/support/scratch.hpp"

namespace assay::chains {
namespace {

// Integers in the order of the doubles. Adding 0 makes -0 into 0.
std::uint64_t ordered_bits(double value) {
  const auto bits = std::bit_cast<std::uint64_t>(value + 0.0);
  return bits ^ ((0 - (bits >> 63)) | (std::uint64_t{1} << 63));
}

}  // namespace

// A key is a value whose last bits have given way to its place. Values that differ only in those
// bits are put in order afterwards.
Sorted sort_with_places(std::span<const double> values, Sorted spare) {
  const std::size_t count = values.size();
  const std::uint64_t mask = low_mask(static_cast<unsigned>(std::bit_width(count)));
  const std::span keys = scratch<std::uint64_t>(count);
  for (std::size_t i = 0; i < count; ++i) {
    keys[i] = (ordered_bits(values[i]) & ~mask) | i;
  }
  simd::sort(keys);
  Sorted sorted = std::move(spare);
  sorted.resize(count);
  for (std::size_t i = 0; i < count; ++i) {
    sorted.places[i] = keys[i] & mask;
    sorted.values[i] = values[keys[i] & mask];
  }
  for (std::size_t i = 1; i < count; ++i) {
    if (sorted.values[i] >= sorted.values[i - 1]) {
      continue;
    }
    const auto first =
        static_cast<std::size_t>(std::ranges::lower_bound(keys, keys[i] & ~mask) - keys.begin());
    const auto end =
        static_cast<std::size_t>(std::ranges::upper_bound(keys, keys[i] | mask) - keys.begin());
    std::ranges::sort(std::span(sorted.places).subspan(first, end - first), {},
                      [&](std::size_t place) { return values[place]; });
    for (std::size_t j = first; j < end; ++j) {
      sorted.values[j] = values[sorted.places[j]];
    }
  }
  return sorted;
}

// The farthest value is at one end or the other, so the merge runs inwards and needs no sentinel.
Sorted fold(const Sorted& sorted, double centre, Sorted spare) {
  const std::size_t count = sorted.values.size();
  Sorted folded = std::move(spare);
  folded.resize(count);
  std::size_t low = 0;
  for (std::size_t left = count; left-- > 0;) {
    const double below = centre - sorted.values[low];
    const double above = sorted.values[low + left] - centre;
    const auto takes_low = static_cast<std::size_t>(below > above);
    folded.values[left] = std::max(below, above);
    folded.places[left] = sorted.places[low + (left & (takes_low - 1))];
    low += takes_low;
  }
  return folded;
}

double quantile_of(std::span<const double> ascending, double p) {
  // Counted from 1, it rounds as in R.
  const double position = 1 + static_cast<double>(ascending.size() - 1) * p;
  const double share = position - std::floor(position);
  const double below = ascending[static_cast<std::size_t>(position) - 1];
  const double above = ascending[static_cast<std::size_t>(std::ceil(position)) - 1];
  return below == above ? below : (1 - share) * below + share * above;
}

double median_of(std::span<const double> ascending) { return quantile_of(ascending, 0.5); }

double tail_weight(std::span<const double> ascending) {
  const auto span = [&](double p) {
    return quantile_of(ascending, 1 - p) - quantile_of(ascending, p);
  };
  return span(0.25) > 0 ? std::fmin(4, std::log2(std::max(span(0.005) / span(0.25) / 4, 1.0))) : 0;
}

NormalScores::NormalScores(std::size_t count) : lower_half_(count) {
  for (std::size_t i = 0; i + 1 < count; ++i) {
    const double rank = 1 + static_cast<double>(i) / 2;
    lower_half_[i] = stats::normal_score(
        stats::Tails{std::log((rank - 0.375) / (static_cast<double>(count) + 0.25)), 0});
  }
}

std::vector<double> NormalScores::of(const Sorted& sorted, std::vector<double> spare) const {
  const std::size_t count = lower_half_.size();
  std::vector<double> scores = std::move(spare);
  scores.resize(count);
  for_each_tie(sorted.values, [&](std::size_t first, std::size_t end) {
    const std::size_t index = first + end - 1;
    const double score = index < count ? lower_half_[index] : -lower_half_[2 * count - 2 - index];
    for (std::size_t i = first; i < end; ++i) {
      scores[sorted.places[i]] = score;
    }
  });
  return scores;
}

}  // namespace assay::chains
