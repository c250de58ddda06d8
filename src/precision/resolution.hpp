#pragma once

#include <optional>

#include <algorithm>
#include "src/precision/precision.hpp"

namespace assay::precision {

/// How exact a correct sampler's values can be: their storage, its arithmetic and its uniforms.
struct Resolution {
  Precision stored{};
  /// The bits in each uniform that it draws on, if the user has declared them.
  std::optional<unsigned> bits{};
  /// A further absolute error in each value, as when it is computed from rounded ones.
  double error = 0;
  /// As in a law: values below this size have the rounding errors of this size.
  double shift = 0;

  /// Of its arithmetic: four roundings of a double, or three of a float. Half floats are taken to
  /// be computed as floats. Text that only may have been floats is allowed one.
  [[nodiscard]] double relative_error() const {
    return stored.narrow() ? 3 * 0x1p-23 : stored.maybe_single ? 0x1p-23 : 4 * 0x1p-52;
  }

  /// How far a value near x may have moved, other than by rounding to the grid of `stored`.
  [[nodiscard]] double arithmetic_error(double x) const {
    return relative_error() * std::max(std::abs(x), shift) + error + stored.off_grid(x);
  }

  /// How far arithmetic and storage together may move a value of this size.
  [[nodiscard]] double whole_error(double size) const {
    return stored.step(size) + relative_error() * size;
  }

  /// How far the grid of its uniforms may move its cdf: two of their steps. Undeclared, they are
  /// taken to have 24 bits for floats, and for doubles 45, which leaves a ziggurat 8 for its layer.
  [[nodiscard]] double source_step() const {
    return bits              ? std::ldexp(1.0, 1 - static_cast<int>(*bits))
           : stored.coarse() ? 0x1p-23
                             : 0x1p-44;
  }
};

}  // namespace assay::precision
