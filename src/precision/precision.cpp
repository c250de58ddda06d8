#include "src/precision/precision.hpp"

#include <algorithm>
#include <cmath>

namespace assay::precision {

double Precision::step(double x) const {
  const double size = std::abs(x);
  const int exponent = size > 0 && std::isfinite(size) ? std::ilogb(size) : size > 0 ? 1023 : -1022;
  const double stored = single ? std::ldexp(1.0, std::max(exponent, -126) - 23)
                               : std::ldexp(1.0, std::max(exponent, -1022) - 52);
  if (digits == 0) {
    return stored;
  }
  const double leading = size > 0 ? std::floor(std::log10(size)) : -400;
  return std::max(stored, std::pow(10.0, std::max<double>(leading + 1 - digits, -decimals)));
}

}  // namespace assay::precision
