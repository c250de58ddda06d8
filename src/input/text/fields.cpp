#include "src/input/text/fields.hpp"

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <string>

#include "src/input/tables/formats.hpp"
#include "src/support/text.hpp"

namespace assay::input {
namespace {

bool is_blank(char letter) { return letter == ' ' || letter == '\t'; }
bool is_digit(char letter) { return letter >= '0' && letter <= '9'; }

std::string_view bare(std::string_view field) {
  if (field.empty() || (field.front() > '\'' && field.back() > '\'')) {
    return field;
  }
  field = trimmed(field);
  const bool quoted = field.size() >= 2 && field.front() == field.back() &&
                      (field.front() == '"' || field.front() == '\'');
  return quoted ? trimmed(field.substr(1, field.size() - 2)) : field;
}

template <class Number>
std::errc parse_all(std::string_view text, Number& number) {
  const char* const first = std::to_address(text.begin());
  const auto [end, error] = std::from_chars(first, first + text.size(), number);
  return end == first + text.size() ? error : std::errc::invalid_argument;
}

// A plus sign, a typographic minus, no-break spaces around it, a decimal comma, Fortran's exponent,
// and other spellings of infinity and NaN, such as 1.#INF.
std::string plainly(std::string_view field, bool decimal_comma) {
  for (const std::string_view space : {"\xc2\xa0", "\xa0"}) {
    field.remove_prefix(field.starts_with(space) ? space.size() : 0);
    field.remove_suffix(field.ends_with(space) ? space.size() : 0);
  }
  std::string text = lower_case(field);
  if (text.starts_with("\xe2\x88\x92")) {
    text.replace(0, 3, "-");
  } else if (text.starts_with('+') && !text.starts_with("+-")) {
    text.erase(0, 1);
  }
  const std::size_t sign = text.starts_with('-') ? 1 : 0;
  if (const std::string_view size = std::string_view(text).substr(sign);
      size.starts_with("1.#") || size == "∞") {
    return text.substr(0, sign) + (size == "∞" || size.starts_with("1.#inf") ? "inf" : "nan");
  }
  std::ranges::replace(text, 'd', 'e');
  if (decimal_comma) {
    std::ranges::replace(text, ',', '.');
  }
  return text;
}

const char* add_digits(const char* next, const char* end, std::uint64_t& digits) {
  for (; next < end && is_digit(*next); ++next) {
    digits = 10 * digits + static_cast<std::uint64_t>(*next - '0');
  }
  return next;
}

// Returns where the number ends; null if there is none. Up to 15 digits and their power of ten are
// exact doubles, so one division rounds correctly.
const char* parse_leading(const char* first, const char* end, double& value) {
  static constexpr std::array<double, 16> powers{1,   1e1, 1e2,  1e3,  1e4,  1e5,  1e6,  1e7,
                                                 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15};
  static constexpr std::array<double, 2> signs{1, -1};
  const std::size_t negative = first < end && *first == '-' ? 1 : 0;
  std::uint64_t digits = 0;
  const char* const point = add_digits(first + negative, end, digits);
  const bool fraction = point < end && *point == '.';
  const char* const next = fraction ? add_digits(point + 1, end, digits) : point;
  const auto decimals = static_cast<std::size_t>(fraction ? next - point - 1 : 0);
  const std::size_t count = static_cast<std::size_t>(point - first) - negative + decimals;
  if (count > 0 && count < powers.size() && (next == end || (*next != 'e' && *next != 'E'))) {
    value =
        static_cast<double>(static_cast<std::int64_t>(digits)) / powers[decimals] * signs[negative];
    return next;
  }
  const auto [last, error] = std::from_chars(first, end, value);
  return error == std::errc{} ? last : nullptr;
}

}  // namespace

bool parse_plain_row(std::string_view line, char delimiter, std::span<double> values) {
  const char* next = std::to_address(line.begin());
  const char* const end = next + line.size();
  for (std::size_t i = 0; i < values.size() && next != nullptr; ++i) {
    if (i > 0 && (next == end || *next != delimiter)) {
      return false;
    }
    next = parse_leading(i > 0 ? next + 1 : next, end, values[i]);
  }
  return next == end;
}

std::string_view without_brackets(std::string_view line, bool& in_list) {
  const std::size_t first = line.find_first_not_of(' ');
  const std::size_t next = line.find_first_not_of("[ ");
  if (next != std::string_view::npos && line[first] == '[' &&
      (is_digit(line[next]) || line[next] == '-')) {
    const std::size_t close = line.find_first_not_of("0123456789", next);
    const bool indexed = close != std::string_view::npos && line.substr(close).starts_with("] ") &&
                         !trimmed(line.substr(close + 1)).empty();
    line.remove_prefix(indexed ? close + 1 : next);
    in_list = !indexed;
  }
  if (const std::size_t last = line.find_last_not_of("], "); in_list) {
    in_list = line.find(']', last + 1) == std::string_view::npos;
    line = in_list ? line : line.substr(0, last + 1);
  }
  return line;
}

void split_fields(std::string_view line, char delimiter, std::vector<std::string_view>& fields) {
  fields.clear();
  const bool blanks = delimiter == blank_delimiter;
  std::size_t start = 0;
  bool quoted = false;
  for (std::size_t i = 0; i < line.size() && fields.size() <= 4 * most_columns; ++i) {
    const char letter = line[i];
    if (letter == '"') {
      quoted = !quoted;
    } else if ((letter == delimiter || (blanks && is_blank(letter))) && !quoted) {
      if (!blanks || i > start) {
        fields.push_back(bare(line.substr(start, i - start)));
      }
      start = i + 1;
    }
  }
  if (!blanks || start < line.size()) {
    fields.push_back(bare(line.substr(start)));
  }
}

bool has_hex_prefix(std::string_view text) {
  return text.starts_with("0x") || text.starts_with("0X");
}

std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base) {
  text.remove_prefix(base == 16 && has_hex_prefix(text) ? 2 : 0);
  std::uint64_t value = 0;
  const char* const first = std::to_address(text.begin());
  const auto [end, error] = std::from_chars(first, first + text.size(), value, base);
  return error == std::errc{} && end == first + text.size() ? std::optional(value) : std::nullopt;
}

void split_values(std::string_view line, bool decimal_comma,
                  std::vector<std::string_view>& values) {
  const auto separates = [=](char letter) {
    return letter == ','
               ? !decimal_comma
               : !is_digit(letter) && letter != '.' &&
                     std::string_view(" \t\v\f;|\"[]").find(letter) != std::string_view::npos;
  };
  values.clear();
  for (std::size_t start = 0, i = 0; i <= line.size(); ++i) {
    if (i == line.size() || separates(line[i])) {
      if (i > start) {
        values.push_back(line.substr(start, i - start));
      }
      start = i + 1;
    }
  }
}

bool heads_row_names(std::string_view heading) {
  return heading.empty() || heading == "Unnamed: 0";
}

bool counts_columns(std::span<const std::string_view> row) {
  const std::size_t skipped = row[0].empty() && row.size() > 1 ? 1 : 0;
  for (std::size_t i = skipped; i < row.size(); ++i) {
    if (row[i] != std::to_string(i - skipped)) {
      return false;
    }
  }
  return true;
}

std::optional<double> parse_field(std::string_view field, bool decimal_comma) {
  double value = 0;
  if (decimal_comma && field.find('.') != std::string_view::npos) {
    return std::nullopt;
  }
  if (parse_all(field, value) == std::errc{}) {
    return value;
  }
  const std::string text = plainly(field, decimal_comma);
  const std::errc error = parse_all(text, value);
  if (error == std::errc::result_out_of_range) {
    const precision::Written digits = written_digits(text);
    return std::copysign(digits.significant > digits.decimals ? HUGE_VAL : 0.0,
                         text.starts_with('-') ? -1 : 1);
  }
  if (error == std::errc{}) {
    return value;
  }
  return text == "true" || text == "false" ? std::optional<double>(text == "true" ? 1 : 0)
                                           : std::nullopt;
}

std::int64_t field_integer(std::string_view field, double value) {
  if (std::abs(value) < 0x1p53) {
    return exact_integer(value);
  }
  std::string text = plainly(field, true);
  if (const std::size_t point = text.find('.');
      point != std::string::npos && text.find_first_not_of('0', point + 1) == std::string::npos) {
    text.resize(point);
  }
  std::int64_t integer = 0;
  return parse_all(text, integer) == std::errc{} ? integer : exact_integer(value);
}

bool marks_missing_value(std::string_view field) {
  const std::string text = lower_case(field);
  return text.empty() || text == "na" || text == "n/a" || text == "null" || text == "none" ||
         text == "." || text == "-" || text == "<na>" || text == "#n/a" ||
         (text.starts_with('#') && (text.ends_with('!') || text.ends_with('?')));
}

precision::Written written_digits(std::string_view field) {
  precision::Written digits;
  bool after_point = false;
  for (std::size_t i = 0; i < field.size(); ++i) {
    const char letter = field[i];
    if (is_digit(letter)) {
      digits.significant += digits.significant > 0 || letter != '0' ? 1 : 0;
      digits.decimals += after_point ? 1 : 0;
      digits.padding = letter == '0' ? digits.padding + 1 : 0;
    } else if (letter == '.' || letter == ',') {
      after_point = true;
      digits.bare = false;
    } else if (std::string_view("eEdD").find(letter) != std::string_view::npos) {
      const long exponent = std::strtol(std::string(field.substr(i + 1)).c_str(), nullptr, 10);
      digits.decimals -= static_cast<int>(std::clamp(exponent, -100'000'000L, 100'000'000L));
      digits.bare = false;
      break;
    }
  }
  return digits;
}

}  // namespace assay::input
