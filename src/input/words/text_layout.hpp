// Works out from the start of a text how its numbers are written.
#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "src/input/words/printed_reals.hpp"

namespace assay::input {

enum class Notation : std::uint8_t { binary_digits, hex_bytes, hex, decimal, real };

struct TextLayout {
  Notation notation = Notation::decimal;
  /// The characters and lines before the first value: headings, or dieharder's header.
  std::size_t preamble = 0;
  std::size_t preamble_lines = 0;
  /// Integers: the width of a word, and whether negative ones stand for its upper half.
  unsigned width = 32;
  bool is_signed = false;
  PrintedReals reals;
  bool decimal_comma = false;
  /// Each line begins with its own number, as R and pandas write, or its offset, as od does.
  bool row_numbers = false;
  /// From dieharder's header.
  std::optional<std::uint64_t> announced_count;
  std::optional<unsigned> announced_bits;
  std::vector<std::string> notes;
  /// What to try if the stream fails.
  std::string hint;

  [[nodiscard]] bool separates(char letter) const;
};

/// `sample` holds whole values only. `name` is for the messages of the Errors that it throws.
TextLayout detect_layout(std::string_view sample, const std::string& name);

/// Whether the text begins with a '#' that is not a spreadsheet's error, such as #N/A. It looks at
/// up to eight characters.
bool starts_comment(std::string_view text);

/// The whole text as a number in this base, with or without 0x.
std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base);

}  // namespace assay::input
