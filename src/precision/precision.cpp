#include "src/precision/precision.hpp"

#include <fmt/format.h>

namespace assay::precision {

double Grid::nearest(double x) const {
  if (!std::isfinite(x)) {
    return x;
  }
  const double rounded = std::nearbyint(x / step(x)) * step(x);
  return std::abs(rounded) / 2 < greatest ? rounded : std::copysign(HUGE_VAL, x);
}

// Half floats are printed in their shortest form, whose few digits still tell them apart.
double Precision::printed_step(double x) const {
  const double size = std::abs(x);
  const double leading = size > 0 && !half() ? std::floor(std::log10(size)) : -400;
  return std::pow(10.0, std::max<double>(leading + 1 - digits, -decimals));
}

// At a power of ten or two, stored values are closer on one side than on the other.
Cell Precision::cell(double x) const {
  const double nudge = step(x) / 64;
  return {std::min(x - step(x - nudge) / 2, std::nextafter(x, -HUGE_VAL)), x + step(x + nudge) / 2};
}

double Precision::off_grid(double x) const {
  return digits > 0 && half() ? printed_step(x) / 2 : ragged ? step(x) / 2 : 0;
}

std::string Precision::note() const {
  if (half() || (narrow() && digits > 0)) {
    return fmt::format("The values look like {}, and were tested as such.", grid().name);
  }
  return printed() ? fmt::format("{} {} digits and {} decimals; the tests allow for that rounding.",
                                 ragged ? "The digits vary, and the coarsest values have"
                                        : "The values have up to",
                                 digits, std::max(decimals, 0))
                   : "";
}

Precision coarser_of(const Precision& first, const Precision& second) {
  Precision coarser = first.digits > 0 ? first : second;
  if (first.digits > 0 && second.digits > 0) {
    coarser.digits = std::min(first.digits, second.digits);
    coarser.decimals = std::min(first.decimals, second.decimals);
  }
  coarser.type = std::max(first.type, second.type);
  coarser.maybe_single = first.maybe_single || second.maybe_single;
  coarser.ragged = first.ragged || second.ragged;
  return coarser;
}

}  // namespace assay::precision
