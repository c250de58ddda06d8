// The notation goes by what most values look like, so one bad value is reported as such and does
// not change how the others are read.
#include "src/input/words/text_layout.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <utility>

#include "assay/error.hpp"
#include "src/support/bits.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

using Tokens = std::vector<std::string_view>;

constexpr std::string_view decimal_digits = "0123456789";
constexpr std::string_view hex_digits = "0123456789abcdefABCDEF";
constexpr std::size_t most_headings = 5;

bool made_of(std::string_view text, std::string_view letters) {
  return !text.empty() && text.find_first_not_of(letters) == std::string_view::npos;
}

bool has_hex_prefix(std::string_view text) {
  return text.starts_with("0x") || text.starts_with("0X");
}

std::string_view take_line(std::string_view& text) {
  const std::string_view line = text.substr(0, text.find('\n'));
  text.remove_prefix(std::min(line.size() + 1, text.size()));
  return line;
}

Tokens tokens_of(std::string_view text, const TextLayout& layout, bool skip_row_numbers = false) {
  Tokens tokens;
  while (!text.empty()) {
    std::string_view line = take_line(text);
    const std::size_t mark = std::min(line.find('#'), line.size());
    line = starts_comment(line.substr(mark)) ? line.substr(0, mark) : line;
    bool skip = skip_row_numbers;
    for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
      if (i == line.size() || layout.separates(line[i])) {
        if (i > start && !std::exchange(skip, false)) {
          tokens.push_back(line.substr(start, i - start));
        }
        start = i + 1;
      }
    }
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

// pandas names columns 0, 1, 2 and so on.
bool numbers_columns(const Tokens& tokens) {
  std::size_t next = 0;
  return std::ranges::all_of(
      tokens, [&](std::string_view token) { return token == std::to_string(next++); });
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
    return token.size() >= 5 && parse_decimal_real(token);
  };
  if (missing.find(" " + lower_case(first) + " ") != std::string_view::npos ||
      std::ranges::any_of(tokens, is_value)) {
    return false;
  }
  return !made_of(first.substr(0, 1), "0123456789+-.");
}

// Returns dieharder's type letter, or 0.
char skip_preamble(std::string_view sample, TextLayout& layout) {
  const Tokens all = tokens_of(sample, layout);
  const bool hex = share_above(all, 0.2, is_hex_only);
  const bool long_values =
      share_above(all, 0.9, [](std::string_view token) { return token.size() > 4; });
  char type = 0;
  TextLayout found = layout;
  for (std::string_view rest = sample; !rest.empty();) {
    const std::string_view line = take_line(rest);
    const Tokens tokens = tokens_of(line, layout);
    if (!tokens.empty() && !read_header_field(line, found, type)) {
      const bool unnamed = type == 0 && found.notes.empty() &&
                           (long_values || line.starts_with(',')) && numbers_columns(tokens);
      if (!unnamed && !is_heading(tokens, hex)) {
        break;
      }
      if (found.notes.size() == most_headings) {
        return 0;  // These are no headings; the first of them will be reported as malformed.
      }
      found.notes.push_back(fmt::format("Line {} was read as a heading: {}.",
                                        found.preamble_lines + 1, in_quotes(trimmed(line))));
    }
    found.preamble = sample.size() - rest.size();
    ++found.preamble_lines;
  }
  layout = found;
  return type;
}

bool uses_decimal_comma(std::string_view data) {
  TextLayout layout;
  layout.decimal_comma = true;
  return share_above(tokens_of(data, layout), 0.3, [](std::string_view token) {
    return token.size() > 3 && token.starts_with("0,") && parse_decimal_real(token);
  });
}

// Whether the first of several values on each line counts up, or rises for longer than chance
// allows.
bool has_row_numbers(std::string_view data, const TextLayout& layout) {
  std::string_view previous;
  std::size_t rows = 0;
  bool consecutive = true;
  while (!data.empty() && rows < 50) {
    const Tokens tokens = tokens_of(take_line(data), layout);
    if (tokens.empty() || (tokens.size() == 1 && data.empty())) {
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

bool starts_comment(std::string_view text) {
  const auto errors = {"#N/A", "#DIV/0", "#VALUE", "#NUM!", "#REF!", "#NAME?", "#NULL!"};
  return text.starts_with('#') &&
         std::ranges::none_of(errors, [=](const char* error) { return text.starts_with(error); });
}

bool TextLayout::separates(char letter) const {
  switch (letter) {
    case ' ':
    case '\t':
    case '\n':
    case '\v':
    case '\f':
    case ';':
    case '|':
    case '"':
    case '[':
    case ']':
      return true;
    case ',':
      return !decimal_comma;
    default:
      return false;
  }
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base) {
  text.remove_prefix(base == 16 && has_hex_prefix(text) ? 2 : 0);
  std::uint64_t value = 0;
  const char* const first = std::to_address(text.begin());
  const auto [end, error] = std::from_chars(first, first + text.size(), value, base);
  return error == std::errc{} && end == first + text.size() ? std::optional(value) : std::nullopt;
}

TextLayout detect_layout(std::string_view sample, const std::string& name) {
  TextLayout layout;
  const char type = skip_preamble(sample, layout);
  const std::string_view data = sample.substr(layout.preamble);
  layout.decimal_comma = uses_decimal_comma(data);
  layout.row_numbers = has_row_numbers(data, layout);
  if (layout.row_numbers) {
    layout.notes.emplace_back("The first column numbers the rows, and was left out.");
  }
  const Tokens tokens = tokens_of(data, layout, layout.row_numbers);
  const auto binary = [](std::string_view token) { return made_of(token.substr(0, 40), "01"); };
  const auto fractional = [](std::string_view token) {
    return token.find_first_of(".,-", 1) != std::string_view::npos || token.starts_with('.');
  };
  if (type == 'b' || (type == 0 && share_above(tokens, 0.85, binary))) {
    layout.notation = Notation::binary_digits;
    layout.announced_count.reset();
  } else if (share_above(tokens, 0.5, fractional)) {
    layout.notation = Notation::real;
    layout.reals = PrintedReals(tokens);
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
