#pragma once

#include <optional>

#include "src/precision/learner.hpp"
#include "src/stats/noise.hpp"

namespace assay::input {

/// The uniforms that rounded fractions stand for, as far as the first of them show.
class Fractions {
 public:
  Fractions() = default;

  /// `grid_bits` is as `Learner::fraction_bits` gives it.
  Fractions(const precision::Precision& stored, std::optional<unsigned> grid_bits);

  /// The places after the point, in values of 0.1 and above.
  [[nodiscard]] int decimals() const { return decimals_; }

  /// The bits to test, given the user's choice if there is one.
  [[nodiscard]] unsigned bits(std::optional<unsigned> declared) const;

  /// The uniform that a value in [0,1] stands for. One that stands for a whole rounding cell is
  /// spread evenly over it.
  double restore(double value);

 private:
  [[nodiscard]] bool spread() const;

  precision::Precision stored_;
  std::optional<unsigned> grid_bits_;
  int decimals_ = precision::Precision::full_digits;
  stats::Noise noise_{0};
};

}  // namespace assay::input
