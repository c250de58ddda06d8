// What printed fractions say about the uniforms that they stand for.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>

#include "src/stats/noise.hpp"

namespace assay::input {

/// The whole text as a decimal number, with a point or a comma.
std::optional<double> parse_decimal_real(std::string_view text);

/// Undoes the rounding of printing, as far as a sample of the values shows how.
class PrintedReals {
 public:
  PrintedReals() = default;
  explicit PrintedReals(std::span<const std::string_view> sample);

  /// The places after the point, in values of 0.1 and above.
  [[nodiscard]] int decimals() const { return decimals_; }

  /// The bits to test, given the user's choice if there is one.
  [[nodiscard]] unsigned bits(std::optional<unsigned> declared) const;

  /// The uniform that a printed value in [0,1] stands for.
  double restore(double printed);

 private:
  enum class Method : std::uint8_t {
    /// Printing lost nothing of a double.
    exact,
    /// The values are multiples of 2^-grid_bits, which the digits identify.
    grid,
    /// They are 32-bit floats, whose grid is finer towards 0.
    single,
    /// A value stands for its whole rounding cell, and is spread evenly over it.
    spread
  };

  Method method_ = Method::exact;
  int decimals_ = 17;
  int grid_bits_ = 0;
  stats::Noise noise_{0};
};

}  // namespace assay::input
