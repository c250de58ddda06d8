#include "src/input/words/fractions.hpp"

#include <algorithm>
#include <cmath>

#include "src/input/words/word_maps.hpp"

namespace assay::input {
namespace {

using precision::Type;

constexpr unsigned float_bits = precision::grid_of(Type::f32).bits;

}  // namespace

// Floats lie on a finer grid towards 0, which says nothing of their generator.
Fractions::Fractions(const precision::Precision& stored, std::optional<unsigned> grid_bits)
    : stored_(stored),
      grid_bits_(stored.narrow() && grid_bits > stored.grid().bits ? std::nullopt : grid_bits),
      decimals_(std::max(1, std::min(stored.digits, stored.decimals))) {}

bool Fractions::spread() const {
  return !grid_bits_ &&
         (stored_.half() || (!stored_.narrow() && decimals_ < precision::Precision::full_digits));
}

unsigned Fractions::bits(std::optional<unsigned> declared) const {
  if (stored_.half()) {
    return real_bits(stored_.grid().bits, declared);
  }
  if (!spread()) {
    // As in a file of doubles, any other grid than that of 32-bit floats shows as constant bits.
    const bool single =
        grid_bits_ ? grid_bits_ == float_bits || grid_bits_ == float_bits - 1 : stored_.narrow();
    return real_bits(single && !declared ? float_bits : 53, declared);
  }
  // The generator's own grid, if only a little finer, leaves the last bits that are printed uneven.
  const auto carried = static_cast<unsigned>(decimals_ * std::log2(10.0));
  return declared ? std::min(real_bits(53, declared), carried)
                  : std::min(carried, std::max(carried, 20U) - 4);
}

double Fractions::restore(double value) {
  if (grid_bits_) {
    const auto bits = static_cast<int>(*grid_bits_);
    return std::ldexp(std::nearbyint(std::ldexp(value, bits)), -bits);
  }
  value = stored_.grid().nearest(value);
  if (!spread()) {
    return value;
  }
  if (stored_.half()) {
    const precision::Cell cell = precision::Precision{stored_.type}.cell(value);
    return precision::Cell{std::max(cell.low, 0.0), std::min(cell.high, 1.0)}.at(noise_.uniform());
  }
  const double cells = std::pow(10.0, decimals_);
  return (std::fmod(std::nearbyint(value * cells), cells) + noise_.uniform()) / cells;
}

}  // namespace assay::input
