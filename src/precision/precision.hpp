#pragma once

namespace assay::precision {

/// How finely the values were stored.
struct Precision {
  /// They are 32-bit floats; or text that may have been, since it has too few digits to tell.
  bool single = false;
  bool maybe_single = false;
  /// Of text: the most significant digits, and the most places after the point, in the selected
  /// columns of the first rows. Both are 0 for binary input.
  int digits = 0;
  int decimals = 0;

  /// The distance between neighbouring stored values near x.
  [[nodiscard]] double step(double x) const;
};

}  // namespace assay::precision
