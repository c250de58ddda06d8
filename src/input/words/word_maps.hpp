// Maps from what a source yields, integers in a range or floats, to uniform words.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>

#include "assay/input/range.hpp"
#include "src/stats/noise.hpp"

namespace assay::input {

/// Names the place of the value at an index of the current batch: "line 7 of 'x.txt'".
using Place = std::function<std::string(std::size_t)>;

/// Turns integers that are uniform on a range into words that are uniform on `bits()` bits.
///
/// A range of 2^k values is shifted to start at zero. One that lacks at most 1 in 2^24 of the k-bit
/// values keeps its words, but for that same tiny share, which is replaced by the missing values.
/// Any other is scaled to the next power of two after adding a private uniform to each value. All
/// three are exact.
class IntegerMap {
 public:
  explicit IntegerMap(Range range);

  /// For words of `width` bits, of which the user may have declared fewer, or a range.
  static IntegerMap declared(unsigned width, std::optional<unsigned> bits,
                             std::optional<Range> range);

  [[nodiscard]] unsigned bits() const { return bits_; }

  /// Says how the range was treated; empty if it is a power of two.
  [[nodiscard]] std::string note() const;

  /// Throws an Error for a value outside the range. If `bits` was declared and the first batch has
  /// its constant bits at the bottom, the top bits are the ones in use.
  void check(std::span<std::uint64_t> values, const Place& place);

  void apply(std::span<std::uint64_t> values);

 private:
  enum class Method : std::uint8_t { shift, keep, scale };

  void fill_holes(std::span<std::uint64_t> values);
  [[nodiscard]] std::uint64_t missing() const;
  std::uint64_t words_until_hole();

  Range range_;
  Method method_ = Method::scale;
  unsigned bits_;
  stats::Noise noise_{0};
  std::uint64_t next_hole_ = 0;
  /// Bits of each stored word that were declared unused.
  unsigned spare_bits_ = 0;
  bool started_ = false;
  /// The constant value of the spare bits, when they are at the bottom.
  std::optional<std::uint64_t> padding_;
};

/// The bits of a float that are tested unless more are declared: all but the last digit, whose
/// value depends on how the generator rounds.
constexpr unsigned default_real_bits(unsigned digits) { return digits - 1; }

/// Checks declared bits against the digits of the type, or takes the default.
unsigned real_bits(unsigned digits, std::optional<unsigned> declared);

/// Suggests --bits if these floats, each known to within `error`, are all multiples of one fraction
/// 1/m with m near a power of two below 2^`tested`. Otherwise it is empty.
std::string real_hint(std::span<const double> reals, double error, unsigned tested);

/// Takes the leading `bits` bits of each value. Throws an Error for one outside [0,1]. Exactly 1
/// counts as 0, whose cell it completes when the generator rounds to nearest.
void reals_to_words(std::span<const double> reals, unsigned bits, std::span<std::uint64_t> words,
                    const Place& place);

}  // namespace assay::input
