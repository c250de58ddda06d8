// The notation goes by what most values look like, so one bad value is reported as such and does
// not change how the others are read.
#include "src/input/words/text_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include <cctype>
#include "assay/error.hpp"
#include "src/input/text/fields.hpp"
#include "src/support/bits.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

using Tokens = std::vector<std::string_view>;
using Lines = std::span<const NumberedLine>;

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";

bool made_of(std::string_view text, std::string_view letters) {
  return !text.empty() && text.find_first_not_of(letters) == std::string_view::npos;
}

Tokens tokens_of(Lines lines, const TextLayout& layout) {
  Tokens tokens;
  Tokens values;
  for (const NumberedLine& line : lines) {
    split_row(line.text, line.continues, layout, values);
    const bool numbered = layout.row_numbers && !line.continues && !values.empty();
    tokens.insert(tokens.end(), values.begin() + (numbered ? 1 : 0), values.end());
  }
  return tokens;
}

template <class Predicate>
bool share_above(const Tokens& tokens, double share, Predicate predicate) {
  return static_cast<double>(std::ranges::count_if(tokens, predicate)) >
         share * static_cast<double>(tokens.size());
}

bool is_hex_only(std::string_view token) {
  return has_hex_prefix(token) || (made_of(token, hex_digits) && !made_of(token, decimal_digits));
}

// Reads a line such as "numbit: 32" of dieharder's header.
bool read_header_field(std::string_view line, TextLayout& layout, char& type) {
  const std::size_t colon = line.find(':');
  if (colon == std::string_view::npos) {
    return false;
  }
  const std::string_view key = trimmed(line.substr(0, colon));
  const std::string_view value = trimmed(line.substr(colon + 1));
  const auto number = parse_unsigned(value, 10);
  if (key == "type" && value.size() == 1) {
    type = value[0];
  } else if (key == "count" && number) {
    layout.announced_count = number;
  } else if (key == "numbit" && number && *number >= 1 && *number <= 64) {
    layout.announced_bits = static_cast<unsigned>(*number);
  } else {
    return false;
  }
  return true;
}

// A line of words. One that starts with a digit, or holds a long number, is data, malformed or not.
bool is_heading(const Tokens& tokens, bool hex) {
  const std::string_view first = tokens.front();
  if (first.starts_with('#')) {
    return false;
  }
  if (hex && made_of(first, hex_digits)) {
    return first.size() == 1 && tokens.size() == 1 && !made_of(first, decimal_digits);
  }
  constexpr std::string_view missing = " nan na n/a inf null none ";
  const auto is_value = [](std::string_view token) {
    return token.size() >= 5 && parse_field(token, false);
  };
  if (missing.find(" " + lower_case(first) + " ") != std::string_view::npos ||
      std::ranges::any_of(tokens, is_value)) {
    return false;
  }
  return !made_of(first.substr(0, 1), "0123456789+-.");
}

// Whether the rows below this heading begin with their names: it has an empty field for them, or
// they stand in quotes before values that do not, as R writes.
bool names_rows(std::string_view heading, Lines rows) {
  Tokens fields;
  for (const char delimiter : {',', ';', '\t'}) {
    split_fields(heading, delimiter, fields);
    if (fields.size() > 1 && heads_row_names(fields[0]) && !fields.back().empty()) {
      return true;
    }
  }
  return !rows.empty() && std::ranges::all_of(rows, [](const NumberedLine& row) {
    return row.text.starts_with('"') &&
           std::isxdigit(static_cast<unsigned char>(row.text.back())) != 0;
  });
}

// Returns dieharder's type letter, or 0.
char skip_preamble(Lines sample, TextLayout& layout) {
  const Tokens all = tokens_of(sample, layout);
  const bool hex = share_above(all, 0.2, is_hex_only);
  const bool long_values =
      share_above(all, 0.9, [](std::string_view token) { return token.size() > 4; });
  char type = 0;
  TextLayout found = layout;
  for (const NumberedLine& line : sample) {
    const Tokens tokens = tokens_of({&line, 1}, layout);
    if (!tokens.empty() && !read_header_field(line.text, found, type)) {
      const bool unnamed = type == 0 && found.notes.empty() &&
                           (long_values || line.text.starts_with(',')) && counts_columns(tokens);
      if (found.row_names || (!unnamed && !is_heading(tokens, hex))) {
        break;
      }
      if (found.notes.size() == most_preamble_lines) {
        return 0;  // These are no headings; the first of them will be reported as malformed.
      }
      found.notes.push_back(fmt::format("Line {} was read as a heading: {}.", line.number,
                                        in_quotes(trimmed(line.text))));
      found.row_names = names_rows(line.text, sample.subspan(found.preamble + 1));
    }
    ++found.preamble;
  }
  layout = found;
  return type;
}

bool uses_decimal_comma(Lines data, bool row_names) {
  TextLayout layout;
  layout.decimal_comma = true;
  layout.row_names = row_names;
  return share_above(tokens_of(data, layout), 0.3, [](std::string_view token) {
    return token.size() > 3 && token.starts_with("0,") && parse_field(token, true);
  });
}

// Whether the first of several values on each line counts up, or rises for longer than chance
// allows.
bool has_row_numbers(Lines data, const TextLayout& layout) {
  std::string_view previous;
  std::size_t rows = 0;
  bool consecutive = true;
  for (const NumberedLine& line : data.first(std::min<std::size_t>(data.size(), 50))) {
    const Tokens tokens = tokens_of({&line, 1}, layout);
    if (tokens.empty() || (tokens.size() == 1 && &line == &data.back())) {
      continue;
    }
    // Decimal and octal numbers keep their order when read as hexadecimal.
    if (tokens.size() < 2 || parse_unsigned(tokens[0], 16) <= parse_unsigned(previous, 16)) {
      return false;
    }
    consecutive = consecutive && (rows == 0 || parse_unsigned(tokens[0], 10) ==
                                                   parse_unsigned(previous, 10).value_or(0) + 1);
    previous = tokens[0];
    ++rows;
  }
  return rows >= (consecutive ? 4 : 16);
}

void describe_hex(const Tokens& tokens, TextLayout& layout) {
  std::vector<std::size_t> lengths;
  for (const std::string_view token : tokens) {
    lengths.push_back(token.size() - (has_hex_prefix(token) ? 2 : 0));
  }
  std::ranges::sort(lengths);
  const std::size_t digits = lengths.empty() ? 8 : lengths[lengths.size() * 3 / 4];
  layout.notation = digits > 16 ? Notation::hex_bytes : Notation::hex;
  layout.width = digits > 16 ? 8 : 4 * static_cast<unsigned>(std::max<std::size_t>(digits, 1));
}

Fractions fractions_of(const Tokens& tokens, bool decimal_comma) {
  precision::Learner learner;
  for (const std::string_view token : tokens) {
    if (const double value = parse_field(token, decimal_comma).value_or(-1);
        value >= 0 && value <= 1) {
      learner.add(value, written_digits(token));
    }
  }
  return {learner.result(), learner.fraction_bits()};
}

// For integers that leave much of their word unused.
std::string range_hint(const Tokens& tokens, const TextLayout& layout) {
  std::uint64_t least = low_mask(64);
  std::uint64_t greatest = 0;
  for (const std::string_view token : tokens) {
    const std::uint64_t size =
        parse_unsigned(token.substr(token.starts_with('-') ? 1 : 0), 10).value_or(greatest);
    least = std::min(least, size);
    greatest = std::max(greatest, size);
  }
  if (greatest <= least ||
      greatest > low_mask(layout.width - (layout.is_signed ? 1 : 0)) / 10 * 9) {
    return "";
  }
  if (layout.is_signed) {
    return fmt::format(
        "The first values fit in {0} bits with their sign. If the generator gives no more, say so "
        "with --bits {0}.",
        bits_needed(greatest - 1) + 1);
  }
  return fmt::format(
      "The first values lie from {0} to {1}. If the generator has a range such as that, give its "
      "exact ends, as in --range {0}..{1}.",
      least, greatest);
}

void describe_decimals(const Tokens& tokens, TextLayout& layout, const std::string& name) {
  layout.is_signed =
      share_above(tokens, 0.1, [](std::string_view t) { return t.starts_with('-'); });
  const bool wide = share_above(tokens, 0.1, [&](std::string_view token) {
    const auto value = parse_unsigned(token.substr(token.starts_with('-') ? 1 : 0), 10);
    return value.value_or(0) > (layout.is_signed ? 0x80000000 : 0xffffffff);
  });
  layout.width = wide ? 64 : 32;
  layout.hint = range_hint(tokens, layout);
  const auto octal = [](std::string_view token) {
    return token.size() > 2 && made_of(token, "01234567");
  };
  if (tokens.size() > 100 && layout.row_numbers && std::ranges::all_of(tokens, octal)) {
    throw Error(fmt::format(
        "{} seems to be octal; give od the option -tu4, or give Assay the bytes", name));
  }
  const auto group = [](std::string_view token) { return token.size() == 3 && token[0] == '0'; };
  if (share_above(tokens, 0.02, group) &&
      share_above(tokens, 0.01, [](std::string_view token) { return token.size() < 3; })) {
    throw Error(
        fmt::format("{} seems to have thousands separators, as before {}; save it without them",
                    name, in_quotes(*std::ranges::find_if(tokens, group))));
  }
}

}  // namespace

void split_row(std::string_view line, bool continues, const TextLayout& layout,
               std::vector<std::string_view>& values) {
  if (layout.row_names && !continues) {
    const std::size_t after = line.starts_with('"') ? line.find('"', 1) : 0;
    const std::size_t end = line.find_first_of(after > 0 ? " ,;\t" : ",;\t", after);
    line.remove_prefix(end == std::string_view::npos ? 0 : end + 1);
  }
  split_values(line, layout.decimal_comma, values);
}

TextLayout detect_layout(Lines sample, const std::string& name) {
  TextLayout layout;
  const char type = skip_preamble(sample, layout);
  const Lines data = sample.subspan(layout.preamble);
  layout.decimal_comma = uses_decimal_comma(data, layout.row_names);
  layout.row_numbers = !layout.row_names && has_row_numbers(data, layout);
  if (layout.row_numbers || layout.row_names) {
    layout.notes.emplace_back("The first column was read as the rows' numbers or names.");
  }
  const Tokens tokens = tokens_of(data, layout);
  const auto binary = [](std::string_view token) { return made_of(token.substr(0, 40), "01"); };
  const auto fractional = [](std::string_view token) {
    return token.find_first_of(".,-", 1) != std::string_view::npos || token.starts_with('.');
  };
  if (type == 'b' || (type == 0 && share_above(tokens, 0.85, binary))) {
    layout.notation = Notation::binary_digits;
    layout.announced_count.reset();
  } else if (share_above(tokens, 0.5, fractional)) {
    layout.notation = Notation::real;
    layout.reals = fractions_of(tokens, layout.decimal_comma);
  } else if (type == 'x' || share_above(tokens, 0.2, is_hex_only)) {
    describe_hex(tokens, layout);
  } else if (type == 0 || type == 'd' || type == 'u' || type == 'i') {
    describe_decimals(tokens, layout, name);
  } else {
    throw Error(fmt::format("{} has dieharder's type {}; the types read are d, u, i, x, f and b",
                            name, in_quotes({&type, 1})));
  }
  return layout;
}

}  // namespace assay::input
