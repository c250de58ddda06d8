#include "src/stats/overlapping.hpp"

#include <array>
#include <bit>
#include <numeric>

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"

namespace assay::stats {
namespace {

struct Windows {
  std::vector<double> sums;
  double total = 0;
  unsigned places = 0;
};

// Drops the oldest places until the mean count is large enough.
Windows shortened(std::span<const std::uint64_t> counts, std::size_t base, double least_mean,
                  std::size_t least_size) {
  Windows windows;
  windows.total = static_cast<double>(std::reduce(counts.begin(), counts.end()));
  std::size_t size = 1;
  while (size < least_size ||
         (size < counts.size() && least_mean * static_cast<double>(size * base) <= windows.total)) {
    size *= base;
    ++windows.places;
  }
  std::vector<std::uint64_t> folded(size);
  for (std::size_t start = 0; start < counts.size(); start += size) {
    for (std::size_t i = 0; i < size; ++i) {
      folded[i] += counts[start + i];
    }
  }
  windows.sums.assign(folded.begin(), folded.end());
  return windows;
}

// The squares' far tail is heavier than the chi-square's, since counts are skewed. With k degrees
// and a mean count m, the first term of Cramér's series moves an excess x over k out by
// g x² (k + x) / (3 m k²). For independent counts g is about 1. Windows that overlap come in
// clumps, as in a run of one symbol, which raises it; 6 covers simulation at the least size, down
// to 1e-12. This returns the chi-square that is moved to `squares`.
double discounted(double squares, double degrees, double mean_count) {
  constexpr double clumping = 6;
  const double factor = clumping / (3 * mean_count * degrees * degrees);
  double low = 0;
  double high = squares - degrees;
  for (int halving = 0; halving < 60 && high > 0; ++halving) {
    const double x = (low + high) / 2;
    (degrees + x + factor * x * x * (degrees + x) > squares ? high : low) = x;
  }
  return degrees + high;
}

// `active` counts a pattern's active places, or gives 0 for one that is not a martingale.
// `log_tail` is the two-sided p-value of a pattern's sum.
template <class Active, class LogTail>
Dependence judge(const Windows& windows, Active active, LogTail log_tail) {
  struct Group {
    std::size_t size = 0;
    std::size_t best = 0;
    double largest = 0;
  };
  std::vector<Group> groups(windows.places + 1);
  Dependence result{.places = windows.places};
  for (std::size_t pattern = 0; pattern < windows.sums.size(); ++pattern) {
    const unsigned count = active(pattern);
    const double square = windows.sums[pattern] * windows.sums[pattern];
    Group& group = groups[count];
    ++group.size;
    result.squares += count > 0 ? square : 0;
    if (square > group.largest) {
      group.largest = square;
      group.best = pattern;
    }
  }
  result.squares /= windows.total;
  result.degrees = static_cast<double>(windows.sums.size() - groups[0].size);
  result.squares_tails = chi_square_tails(result.degrees, result.squares);
  result.bounding_tails = chi_square_tails(
      result.degrees, discounted(result.squares, result.degrees,
                                 windows.total / static_cast<double>(windows.sums.size())));
  for (unsigned count = 1; count <= windows.places; ++count) {
    const Group& group = groups[count];
    const double sum = windows.sums[group.best];
    const double log_p = group.largest == 0
                             ? 0
                             : log_bonferroni(log_tail(std::abs(sum), count),
                                              static_cast<double>(group.size) * windows.places);
    if (log_p < result.pattern_log_p) {
      result.pattern = group.best;
      result.score = sum / std::sqrt(windows.total);
      result.pattern_log_p = log_p;
    }
  }
  return result;
}

}  // namespace

Dependence bit_dependence(std::span<const std::uint64_t> counts, unsigned symbol_bits) {
  const std::size_t symbols = std::size_t{1} << symbol_bits;
  Windows windows = shortened(counts, 2, 32, symbols);
  std::vector<double>& sums = windows.sums;
  for (std::size_t half = 1; half < sums.size(); half *= 2) {  // The Walsh-Hadamard transform.
    for (std::size_t start = 0; start < sums.size(); start += 2 * half) {
      for (std::size_t i = start; i < start + half; ++i) {
        const double other = sums[i + half];
        sums[i + half] = sums[i] - other;
        sums[i] += other;
      }
    }
  }
  std::vector<std::uint8_t> ones(sums.size());
  for (std::size_t i = 1; i < ones.size(); ++i) {
    ones[i] = static_cast<std::uint8_t>(ones[i / 2] + i % 2);
  }
  const double n = windows.total;
  return judge(
      windows,
      [&](std::size_t pattern) { return (pattern & (symbols - 1)) == 0 ? 0U : ones[pattern]; },
      [n](double sum, unsigned /*count*/) {
        // Far from both ends the normal tail, with half a step off, bounds the binomial's closely.
        return sum * sum < 400 * n && n > 1e6
                   ? normal_tails((sum - 1) / std::sqrt(n)).log_two_sided()
                   : binomial_tails(n, 0.5, (n + sum) / 2).inclusive().log_two_sided();
      });
}

Dependence trit_dependence(std::span<const std::uint64_t> counts, double outer) {
  Windows windows = shortened(counts, 3, 128, 9);
  const double sign = 1 / std::sqrt(2 * outer);
  const double edge = std::sqrt((1 - 2 * outer) / (2 * outer));
  std::vector<double>& sums = windows.sums;
  for (std::size_t step = 1; step < sums.size(); step *= 3) {
    for (std::size_t start = 0; start < sums.size(); start += 3 * step) {
      for (std::size_t i = start; i < start + step; ++i) {
        const std::array x{sums[i], sums[i + step], sums[i + 2 * step]};
        sums[i] = x[0] + x[1] + x[2];
        sums[i + step] = sign * (x[2] - x[0]);
        sums[i + 2 * step] = edge * (x[0] + x[2]) - x[1] / edge;
      }
    }
  }
  std::vector<std::uint8_t> active(sums.size());
  for (std::size_t i = 1; i < active.size(); ++i) {
    active[i] = static_cast<std::uint8_t>(active[i / 3] + (i % 3 != 0 ? 1 : 0));
  }
  const double largest = std::max({sign, edge, 1 / edge});
  const double n = windows.total;
  return judge(
      windows, [&](std::size_t pattern) { return pattern % 3 == 0 ? 0U : active[pattern]; },
      [=](double sum, unsigned count) {
        // The variance is widened as in Bernstein's inequality, which covers the terms' skew.
        return normal_tails(sum / std::sqrt(n + std::pow(largest, count) * sum / 3))
            .log_two_sided();
      });
}

}  // namespace assay::stats
