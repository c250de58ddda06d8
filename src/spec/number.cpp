#include "src/spec/number.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <boost/multiprecision/cpp_int.hpp>
#include <charconv>
#include <cmath>
#include <string>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::spec {
namespace {

using Wide = boost::multiprecision::checked_int512_t;

std::optional<Wide> parse_digits(std::string_view text, unsigned base) {
  if (text.empty()) {
    return std::nullopt;
  }
  Wide value = 0;
  for (const char letter : text) {
    const std::size_t digit = std::string_view("0123456789abcdef").find(letter);
    if (digit >= base) {
      return std::nullopt;
    }
    value = value * base + digit;
  }
  return value;
}

std::optional<Wide> power(const std::optional<Wide>& base, std::string_view exponent_text) {
  const auto exponent = parse_digits(exponent_text, 10);
  if (!base || !exponent || *exponent > 512) {
    return std::nullopt;
  }
  Wide result = 1;
  for (int i = 0; i < *exponent; ++i) {
    result *= *base;
  }
  return result;
}

std::optional<Wide> parse_term(std::string_view text) {
  if (text.starts_with("0x")) {
    return parse_digits(text.substr(2), 16);
  }
  if (const std::size_t caret = text.find('^'); caret != std::string_view::npos) {
    return power(parse_digits(text.substr(0, caret), 10), text.substr(caret + 1));
  }
  const std::size_t mark = std::min(text.find('e'), text.size());
  std::string digits(text.substr(0, mark));
  const std::size_t point = std::min(digits.find('.'), digits.size());
  digits.erase(point, 1);
  const auto mantissa = parse_digits(digits, 10);
  const auto scale = power(Wide(10), mark < text.size() ? text.substr(mark + 1) : "0");
  const auto divisor = power(Wide(10), std::to_string(digits.size() - point));
  if (!mantissa || !scale || !divisor || *mantissa * *scale % *divisor != 0) {
    return std::nullopt;
  }
  return *mantissa * *scale / *divisor;
}

std::optional<Wide> parse_sum(std::string_view text) {
  Wide sum = 0;
  for (bool first = true; first || !text.empty(); first = false) {
    const bool negative = text.starts_with('-');
    text.remove_prefix(negative || text.starts_with('+') ? 1 : 0);
    std::size_t end = std::min(text.find_first_of("+-"), text.size());
    std::string term(trimmed(text.substr(0, end)));
    if (term.ends_with('e') && !term.starts_with("0x") && text.substr(end).starts_with('+')) {
      const std::size_t start = end + 1;  // The sign of an exponent, as in 1e+07.
      end = std::min(text.find_first_of("+-", start), text.size());
      term += trimmed(text.substr(start, end - start));
    }
    const auto value = parse_term(term);
    if (!value) {
      return std::nullopt;
    }
    sum += negative ? Wide(-*value) : *value;
    text.remove_prefix(end);
  }
  return sum;
}

std::optional<double> parse_plain_real(std::string_view text) {
  text = trimmed(text);
  double value = 0;
  const char* const first = std::to_address(text.begin());
  const auto [end, error] = std::from_chars(first, first + text.size(), value);
  if (error != std::errc{} || end != first + text.size()) {
    return std::nullopt;
  }
  return value;
}

struct Unit {
  std::string_view name;
  double size;
};

// A positive number followed by one of the units.
std::optional<double> parse_with_unit(std::string_view text, std::span<const Unit> units) {
  const std::string lower = lower_case(trimmed(text));
  for (const Unit& unit : units) {
    if (lower.ends_with(unit.name)) {
      const auto amount = parse_real(lower.substr(0, lower.size() - unit.name.size()));
      if (amount && *amount > 0) {
        return *amount * unit.size;
      }
    }
  }
  return std::nullopt;
}

}  // namespace

std::optional<Integer> parse_integer(std::string_view text) {
  std::string clean = lower_case(trimmed(text));
  std::erase(clean, '_');
  try {
    const auto sum = parse_sum(clean);
    const Wide limit = Wide(1) << 128;
    if (!sum || abs(*sum) > limit) {
      return std::nullopt;
    }
    const Wide half = Wide(1) << 64;
    const Wide magnitude = abs(*sum) % limit;
    return Integer{join_halves(static_cast<std::uint64_t>(magnitude / half),
                               static_cast<std::uint64_t>(magnitude % half)),
                   *sum < 0, abs(*sum) == limit};
  } catch (const std::overflow_error&) {
    return std::nullopt;
  }
}

std::optional<double> parse_real(std::string_view text) {
  const std::size_t mark = text.find_first_of("/^");
  auto value = parse_plain_real(text.substr(0, mark));
  if (value && mark != std::string_view::npos) {
    const auto second = parse_plain_real(text.substr(mark + 1));
    if (!second) {
      return std::nullopt;
    }
    value = text[mark] == '/' ? *value / *second : std::pow(*value, *second);
  }
  return value && std::isfinite(*value) ? value : std::nullopt;
}

double parse_number(std::string_view what, std::string_view text) {
  const auto number = parse_real(text);
  if (!number) {
    throw Error(fmt::format("{} must be a number, not {}", what, in_quotes(text)));
  }
  return *number;
}

std::uint64_t parse_count(std::string_view what, std::string_view text) {
  const auto value = parse_integer(text);
  if (!value || value->negative || value->full || high_half(value->magnitude) != 0) {
    throw Error(
        fmt::format("{} must be a whole number from 0 to 2^64-1, not {}", what, in_quotes(text)));
  }
  return low_half(value->magnitude);
}

std::uint64_t parse_bytes(std::string_view what, std::string_view text) {
  constexpr std::array<Unit, 16> units{{{"kib", 0x1p10},
                                        {"mib", 0x1p20},
                                        {"gib", 0x1p30},
                                        {"tib", 0x1p40},
                                        {"pib", 0x1p50},
                                        {"kb", 1e3},
                                        {"mb", 1e6},
                                        {"gb", 1e9},
                                        {"tb", 1e12},
                                        {"pb", 1e15},
                                        {"k", 0x1p10},
                                        {"m", 0x1p20},
                                        {"g", 0x1p30},
                                        {"t", 0x1p40},
                                        {"b", 1},
                                        {"", 1}}};
  const auto bytes = parse_with_unit(text, units);
  if (!bytes || *bytes < 1 || *bytes > 0x1p53) {
    throw Error(fmt::format("{} must be a size from 1 byte to 8PiB, such as 4096 or 4GiB, not {}",
                            what, in_quotes(text)));
  }
  return static_cast<std::uint64_t>(std::llround(*bytes));
}

double parse_duration(std::string_view what, std::string_view text) {
  constexpr std::array<Unit, 7> units{
      {{"ms", 1e-3}, {"s", 1}, {"min", 60}, {"m", 60}, {"h", 3600}, {"d", 86400}, {"", 1}}};
  const auto seconds = parse_with_unit(text, units);
  if (!seconds) {
    throw Error(fmt::format("{} must be a positive time such as 30s, 10m or 2h, not {}", what,
                            in_quotes(text)));
  }
  return *seconds;
}

}  // namespace assay::spec
