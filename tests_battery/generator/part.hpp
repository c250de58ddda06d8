// Which bits of each word a test reads.
#pragma once

#include <cstdint>

#include "src/spec/spec.hpp"
#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// Reads the parameters `part` (high, low, or all bits end to end), `skip` (bits passed over at
/// that end), `step` (use every step-th word), `word` (cut the stream into words of this many bits,
/// in place of its own) and `reversed` (turn each value's bits around). A field wider than a word
/// joins as many neighbouring words as it needs, the later ones higher.
class Part {
 public:
  Part(spec::Spec& spec, unsigned word_bits);

  /// Values of `fields` consecutive fields of `bits` bits.
  [[nodiscard]] Sampling fields(unsigned bits, unsigned fields = 1) const;

  /// Values read as binary fractions. For the low part, the lowest bit is the most significant.
  [[nodiscard]] Sampling fractions(unsigned bits) const;

  /// The bits to give a fraction that needs at least `least`: up to 32, if one word has them.
  [[nodiscard]] unsigned resolution(unsigned least) const;

 private:
  enum class End : std::uint8_t { high, low, all };

  unsigned word_bits_;
  End end_;
  unsigned skip_ = 0;
  std::uint64_t step_ = 1;
  bool reversed_ = false;
};

/// As many whole words as fit in 64 bits, so that every bit of the stream is in one value.
Sampling whole_words(unsigned word_bits);

/// Splits [0,1) into equal cells. If their number is no power of two, a fraction has 20 bits more
/// than a cell's number, which makes the cells equal to 1 part in 2^20.
class Cells {
 public:
  Cells(const Part& part, Uint128 count);

  [[nodiscard]] bool binary() const { return is_power_of_two(count_); }
  [[nodiscard]] const Sampling& sampling() const { return sampling_; }

  /// Replaces each value by the number of its cell.
  void classify(std::span<std::uint64_t> values) const;

 private:
  Uint128 count_;
  Sampling sampling_;
};

/// Disjoint tuples of cells, each numbered as one point.
class Points {
 public:
  Points(const Part& part, Uint128 cells, unsigned dimension);

  [[nodiscard]] const Sampling& sampling() const { return sampling_; }
  [[nodiscard]] bool binary() const { return cells_.binary(); }
  [[nodiscard]] unsigned values_per_point() const { return binary() ? 1 : dimension_; }

  /// Overwrites the start of `values` with the points.
  [[nodiscard]] std::span<std::uint64_t> join(std::span<std::uint64_t> values) const;

 private:
  Cells cells_;
  std::uint64_t base_;
  unsigned dimension_;
  Sampling sampling_;
};

}  // namespace assay::generator
