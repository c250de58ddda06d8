// Slow and obvious versions of what the product does quickly.
#pragma once

#include <cmath>
#include <cstdint>
#include <vector>

namespace assay::testing {

/// Calls `visit` with each of the base^length tuples.
template <class Visit>
void for_each_tuple(std::uint64_t base, std::size_t length, Visit visit) {
  std::vector<std::uint64_t> tuple(length);
  for (std::size_t place = 0; place < length;) {
    visit(tuple);
    for (place = 0; place < length && ++tuple[place] == base; ++place) {
      tuple[place] = 0;
    }
  }
}

/// The law of a small whole statistic of a uniform tuple.
template <class Statistic>
std::vector<double> law_by_enumeration(std::uint64_t base, std::size_t length,
                                       Statistic statistic) {
  std::vector<double> law(256);
  const double mass = 1 / std::pow(base, length);
  for_each_tuple(base, length, [&](const auto& tuple) { law.at(statistic(tuple)) += mass; });
  return law;
}

inline std::uint64_t bit_at(const std::vector<std::uint64_t>& packed, std::size_t index) {
  return (packed[index / 64] >> (index % 64)) & 1;
}

/// Gaussian elimination, one column at a time.
inline std::size_t plain_rank(std::vector<std::uint64_t> matrix, std::size_t words) {
  const std::size_t rows = matrix.size() / words;
  std::vector<bool> used(rows);
  std::size_t rank = 0;
  for (std::size_t column = 0; column < 64 * words; ++column) {
    std::size_t pivot = rows;
    for (std::size_t row = 0; row < rows; ++row) {
      if (used[row] || bit_at(matrix, 64 * words * row + column) == 0) {
        continue;
      }
      for (std::size_t word = 0; pivot < rows && word < words; ++word) {
        matrix[row * words + word] ^= matrix[pivot * words + word];
      }
      if (pivot == rows) {
        used[pivot = row] = true;
        ++rank;
      }
    }
  }
  return rank;
}

/// Berlekamp-Massey, one bit to an integer.
inline std::size_t plain_linear_complexity(const std::vector<std::uint64_t>& bits) {
  std::vector<std::uint64_t> current(bits.size() + 1);
  current[0] = 1;
  std::vector<std::uint64_t> previous = current;
  std::size_t degree = 0;
  for (std::size_t n = 0, gap = 1; n < bits.size(); ++n, ++gap) {
    std::uint64_t discrepancy = 0;
    for (std::size_t i = 0; i <= degree; ++i) {
      discrepancy ^= current[i] & bits[n - i];
    }
    if (discrepancy != 0) {
      const std::vector<std::uint64_t> old = current;
      for (std::size_t i = gap; i < current.size(); ++i) {
        current[i] ^= previous[i - gap];
      }
      if (2 * degree <= n) {
        degree = n + 1 - degree;
        previous = old;
        gap = 0;
      }
    }
  }
  return degree;
}

}  // namespace assay::testing
