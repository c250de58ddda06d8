// Which reals a stored value may stand for. All that allows for rounding starts here.
#pragma once

#include <algorithm>
#include <array>
#include <bit>
#include <cmath>
#include <cstdint>
#include <string>
#include <string_view>

namespace assay::precision {

/// The binary floating-point types, from the finest down.
enum class Type : std::uint8_t { f64, f32, f16, bf16 };

struct Grid {
  std::string_view name;
  /// Of the significand.
  unsigned bits;
  /// The step above 1, and the least and the greatest normal power of two.
  double epsilon;
  double least;
  double greatest;

  [[nodiscard]] double step(double x) const {
    const auto power =
        std::bit_cast<double>(std::bit_cast<std::uint64_t>(x) & 0x7ff0'0000'0000'0000U);
    return std::clamp(power, least, 0x1p1023) * epsilon;
  }

  /// The nearest value of the type, which is infinite beyond its range.
  [[nodiscard]] double nearest(double x) const;
};

inline constexpr std::array<Grid, 4> grids{{{"64-bit floats", 53, 0x1p-52, 0x1p-1022, 0x1p1023},
                                            {"32-bit floats", 24, 0x1p-23, 0x1p-126, 0x1p127},
                                            {"float16", 11, 0x1p-10, 0x1p-14, 0x1p15},
                                            {"bfloat16", 8, 0x1p-7, 0x1p-126, 0x1p127}}};

constexpr const Grid& grid_of(Type type) { return grids[static_cast<std::size_t>(type)]; }

/// Correct programs differ in how they underflow, so all sizes below these count as one, and so do
/// all beyond their inverses. The room above the types' own limits is for a later factor of scale.
constexpr double float_underflow = 0x1p-100;
constexpr double double_underflow = 0x1p-900;

/// The reals from `low` to `high`.
struct Cell {
  double low = 0;
  double high = 0;

  [[nodiscard]] bool holds(double x) const { return x >= low && x <= high; }
  [[nodiscard]] double at(double share) const { return std::lerp(low, high, share); }
};

/// How finely values were stored. By default they are doubles.
struct Precision {
  Type type = Type::f64;
  /// It is text with too few digits to tell whether floats were printed.
  bool maybe_single = false;
  /// Of printed values: the most significant digits, and the most places after the point.
  int digits = 0;
  int decimals = 0;
  /// Some values have more digits than these, so the rest lie on no one grid.
  bool ragged = false;

  /// With this many digits, printing costs a double no more than the last few bits.
  static constexpr int full_digits = 16;

  [[nodiscard]] const Grid& grid() const { return grid_of(type); }
  [[nodiscard]] bool narrow() const { return type != Type::f64; }
  [[nodiscard]] bool half() const { return type > Type::f32; }
  /// Printing has dropped digits that a double has.
  [[nodiscard]] bool printed() const { return digits > 0 && digits < full_digits; }
  /// Either of those.
  [[nodiscard]] bool rounded() const { return narrow() || printed(); }
  /// The values may have been computed in 32-bit floats.
  [[nodiscard]] bool coarse() const { return narrow() || maybe_single; }
  [[nodiscard]] bool whole() const { return digits > 0 && decimals <= 0; }
  /// The digits that the values show; those of a double if they were not printed.
  [[nodiscard]] int significant() const { return digits > 0 ? digits : full_digits + 1; }
  [[nodiscard]] double underflow() const { return coarse() ? float_underflow : double_underflow; }

  /// The distance between neighbouring stored values near x.
  [[nodiscard]] double step(double x) const {
    return digits == 0 ? grid().step(x) : std::max(grid().step(x), printed_step(x));
  }

  /// Whether whole numbers of this size have lost their last digits. Text with fewer than four
  /// digits is taken for small whole numbers.
  [[nodiscard]] bool skips_integers(double size) const {
    return narrow() ? size * grid().epsilon > 2
                    : digits >= 4 && printed() && size >= std::pow(10.0, digits);
  }

  /// Values beyond this size may have overflowed.
  [[nodiscard]] double overflow() const {
    return coarse() ? std::min(grid().greatest, 0x1p127) : 0x1p1023;
  }

  /// The reals that would have been stored as x.
  [[nodiscard]] Cell cell(double x) const;

  /// How far a value may be from the middle of its cell: it is 0 on a single grid.
  [[nodiscard]] double off_grid(double x) const;

  /// What a report says of it; empty for doubles.
  [[nodiscard]] std::string note() const;

 private:
  [[nodiscard]] double printed_step(double x) const;
};

/// A precision at which both sets of values can be held.
Precision coarser_of(const Precision& first, const Precision& second);

}  // namespace assay::precision
