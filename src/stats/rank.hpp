#pragma once

#include <cmath>
#include <cstdint>
#include <numbers>

namespace assay::stats {

/// log P(a uniform rows × columns matrix over GF(2) has this rank):
/// 2^-(R-r)(C-r) Π_{i<r} (1 - 2^(i-R)) (1 - 2^(i-C)) / (1 - 2^(i-r)).
inline double log_rank_mass(int rows, int columns, int rank) {
  double sum = -std::numbers::ln2 * (rows - rank) * (columns - rank);
  for (int i = rank > 64 ? rank - 64 : 0; i < rank; ++i) {
    sum += std::log1p(-std::ldexp(1.0, i - rows)) + std::log1p(-std::ldexp(1.0, i - columns)) -
           std::log1p(-std::ldexp(1.0, i - rank));
  }
  return sum;
}

}  // namespace assay::stats
