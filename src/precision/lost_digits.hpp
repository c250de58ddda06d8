// Counts that were printed with too few digits, or stored as floats, are no longer counts.
#pragma once

#include <array>
#include <cmath>
#include <span>

namespace assay::precision {

/// Watches whole numbers for a size beyond which they lose their last digit, decimal or binary.
class LostDigits {
 public:
  /// Returns that size once it is plain, and otherwise 0.
  double observe(std::span<const double> values) {
    for (const double value : values) {
      for (Base& base : bases_) {
        if (base.observe(std::abs(value))) {
          return base.limit;
        }
      }
    }
    return 0;
  }

 private:
  struct Base {
    double base = 0;
    /// A power of the base, above every number that has shown a last digit.
    double limit = 0;
    bool seen_digit = false;
    /// The greatest number beyond the limit, and how often that has risen.
    double record = 0;
    int records = 0;

    bool observe(double size) {
      if (!std::isfinite(size) || (seen_digit && size < limit)) {
        return false;
      }
      if (std::fmod(size, base) != 0) {
        seen_digit = true;
        record = records = 0;
        while (limit <= size) {
          limit *= base;
        }
      } else if (size >= limit && size > record) {
        record = size;
        ++records;
      }
      return seen_digit && std::pow(base, records) > 1e12;
    }
  };

  std::array<Base, 2> bases_{Base{10, 1e5}, Base{2, 0x1p24}};
};

}  // namespace assay::precision
