// Works out from the start of a text how its numbers are written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/input/text/lexer.hpp"
#include "src/input/words/fractions.hpp"

namespace assay::input {

enum class Notation : std::uint8_t { binary_digits, hex_bytes, hex, decimal, real };

struct TextLayout {
  Notation notation = Notation::decimal;
  /// The lines before the first value: headings, or dieharder's header.
  std::size_t preamble = 0;
  /// Integers: the width of a word, and whether negative ones stand for its upper half.
  unsigned width = 32;
  bool is_signed = false;
  Fractions reals;
  bool decimal_comma = false;
  /// Each line begins with its own number, as R and pandas write, or its offset, as od does.
  bool row_numbers = false;
  /// Each begins with a name, as the heading says.
  bool row_names = false;
  /// From dieharder's header.
  std::optional<std::uint64_t> announced_count;
  std::optional<unsigned> announced_bits;
  std::vector<std::string> notes;
  /// What to try if the stream fails.
  std::string hint;
};

/// `name` is for the messages of the Errors that it throws.
TextLayout detect_layout(std::span<const NumberedLine> sample, const std::string& name);

/// The values of a line, without the name of its row.
void split_row(std::string_view line, bool continues, const TextLayout& layout,
               std::vector<std::string_view>& values);

}  // namespace assay::input
