// Sums over a series, in an order that is fixed but lets the processor overlap the additions.
#pragma once

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <span>
#include <vector>

#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

constexpr double undefined = std::numeric_limits<double>::quiet_NaN();

template <class Term>
double sum_of(std::span<const double> values, Term term) {
  std::array<double, 4> sums{};
  std::size_t i = 0;
  for (; i + 4 <= values.size(); i += 4) {
    sums[0] += term(values[i]);
    sums[1] += term(values[i + 1]);
    sums[2] += term(values[i + 2]);
    sums[3] += term(values[i + 3]);
  }
  for (; i < values.size(); ++i) {
    sums[0] += term(values[i]);
  }
  return (sums[0] + sums[1]) + (sums[2] + sums[3]);
}

inline double square(double x) { return x * x; }

inline double size_of(std::span<const double> values) { return static_cast<double>(values.size()); }

/// It is exact for equal values, so that they have no variance at all.
inline double mean_of(std::span<const double> values) {
  const double origin = std::isfinite(values.front()) ? values.front() : 0;
  return origin + sum_of(values, [origin](double x) { return x - origin; }) / size_of(values);
}

/// With divisor n - 1; NaN for one value.
inline double variance_of(std::span<const double> values) {
  const double mean = mean_of(values);
  return sum_of(values, [mean](double x) { return square(x - mean); }) / (size_of(values) - 1);
}

inline bool all_equal(std::span<const double> values) {
  return std::ranges::all_of(values, [&](double x) { return x == values.front(); });
}

inline bool all_finite(std::span<const double> values) {
  return sum_of(values, [](double x) { return x * 0; }) == 0;
}

inline void subtract(std::span<double> values, double amount) {
  for (double& value : values) {
    value -= amount;
  }
}

/// Subtracts from each chain its own mean, and returns the means.
inline std::vector<double> centre_each(std::span<double> values, std::size_t chains) {
  const std::size_t length = values.size() / chains;
  std::vector<double> means(chains);
  for (std::size_t chain = 0; chain < chains; ++chain) {
    means[chain] = mean_of(values.subspan(chain * length, length));
    subtract(values.subspan(chain * length, length), means[chain]);
  }
  return means;
}

/// The means of each chain's whole blocks of this size.
inline std::vector<double> block_means(const Draws& draws, std::size_t size) {
  const std::size_t blocks = draws.length() / size;
  std::vector<double> means(draws.chains * blocks);
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    const std::span values = draws.chain(chain);
    for (std::size_t block = 0; block < blocks; ++block) {
      means[chain * blocks + block] =
          sum_of(values.subspan(block * size, size), [](double x) { return x; }) /
          static_cast<double>(size);
    }
  }
  return means;
}

}  // namespace assay::chains
