// Finds the precision of values from the values themselves.
#pragma once

#include <array>
#include <bitset>
#include <optional>
#include <span>
#include <vector>

#include "src/precision/lost_digits.hpp"
#include "src/precision/precision.hpp"

namespace assay::precision {

/// How a number was written.
struct Written {
  int significant = 0;
  /// The last digit counts 10^-decimals.
  int decimals = 0;
  /// The zeros at its end, which may only be padding, as in 123456790.0.
  int padding = 0;
  /// It has neither a point nor an exponent.
  bool bare = true;
};

class Learner {
 public:
  /// A value that was read from text.
  void add(double value, const Written& written);

  /// Values that come without their text, and so count as written in their shortest form. It looks
  /// at the first few hundred, and at a few of each later span.
  void observe(std::span<const double> values);

  /// Observed values are rounded reals, so zeros at the end of a whole one are no digits.
  void expect_reals() { reals_ = true; }

  /// That of doubles, if there was no value. It is cheap to ask after each span.
  const Precision& result();

  /// If the observed values are whole, and plainly lose their last digit as they grow: from which
  /// size on. Otherwise 0.
  [[nodiscard]] double lost_from() const { return lost_from_; }

  /// The least b up to 48 for which every value rounds from a multiple of 2^-b, if chance would
  /// do that less than once in 1e15.
  [[nodiscard]] std::optional<unsigned> fraction_bits() const;

  struct Sample {
    double size;
    int significant;
    int decimals;

    friend auto operator<=>(const Sample&, const Sample&) = default;
  };

 private:
  /// The evidence that the values are of one narrow type.
  struct Fit {
    bool holds = true;
    double log_chance = 0;
    /// By the exponent: whether a value needs the type's last bit.
    std::bitset<64> binades;
    bool beyond_whole = false;
  };

  void weigh_types(double size, const Written& written);
  [[nodiscard]] Type narrowest_type(int digits) const;

  bool shortest_ = false;
  bool reals_ = false;
  std::uint64_t count_ = 0;
  int digits_ = 0;
  int bare_digits_ = 0;
  int fractions_ = 0;
  int decimals_ = 0;
  bool rounded_whole_ = false;
  bool in_range_ = true;
  std::array<Fit, grids.size()> fits_{};
  std::vector<Sample> samples_;
  /// What `coarsest_rows` made of the first `fitted_` samples.
  std::optional<Precision> ragged_;
  std::size_t fitted_ = 0;
  LostDigits lost_digits_;
  double lost_from_ = 0;
  Precision result_;
  bool changed_ = false;
};

/// The narrowest type that holds all these binary values, of those that they give evidence of. For
/// 32-bit floats it is enough that they fit. A half type must have its last bit in use at two
/// exponents, which no even grid has; or at one, if `stored` is of floats and the values are not
/// whole.
Type type_of(std::span<const double> values, Type stored);

/// `stored`, with the type that binary values show.
Precision in_effect(std::span<const double> values, Precision stored);

}  // namespace assay::precision
