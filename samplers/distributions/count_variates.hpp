// Poisson, binomial and hypergeometric counts at a cost that does not grow with the mean.
#pragma once

#include <array>
#include <cstdint>
#include <initializer_list>

#include "assay/samplers/random_bits.hpp"

namespace assay::samplers {

/// From this mean on, the ratio of uniforms is faster than inversion.
constexpr double least_mean_for_ratio = 30;

/// Stadlober's ratio of uniforms.
///
/// Each of the three laws is in proportion to a product of Poisson masses, one for each cell of a
/// table with fixed margins. The count is the whole part of its mean plus a small offset, and each
/// mass is computed from that offset, so no large number passes through a double.
class CountRatio {
 public:
  static CountRatio poisson(double mean);
  /// For p up to 1/2.
  static CountRatio binomial(std::int64_t n, double p);
  /// For successes and draws up to half the population.
  static CountRatio hypergeometric(std::int64_t population, std::int64_t successes,
                                   std::int64_t draws);

  std::int64_t operator()(RandomBits bits) const;

 private:
  /// It holds `count` + `sign` * offset.
  struct Cell {
    std::int64_t count = 0;
    std::int64_t sign = 0;
  };

  CountRatio(double fraction, double variance, std::initializer_list<Cell> cells);

  [[nodiscard]] double log_weight(std::int64_t offset) const;

  /// The first cell is the count itself. Unused ones have the sign 0.
  std::array<Cell, 4> cells_{};
  /// The mean's part beyond the first cell's count.
  double fraction_;
  double width_;
  double log_peak_ = 0;
};

}  // namespace assay::samplers
