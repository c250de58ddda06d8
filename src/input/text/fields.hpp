// The fields of one line of text, and the numbers in them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>

namespace assay::input {

/// Stands for any run of spaces and tabs.
constexpr char blank_delimiter = ' ';
/// The whole line is one field.
constexpr char no_delimiter = '\n';

/// Each field without its padding and quotes. A delimiter inside double quotes is text. Beyond four
/// million fields, the rest of the line is the last.
void split_fields(std::string_view line, char delimiter, std::vector<std::string_view>& fields);

/// A decimal number, inf or nan; true and false are 1 and 0.
std::optional<double> parse_field(std::string_view field, bool decimal_comma);

/// The quick way through the usual line: as many fields as `values` has room for, each a bare
/// decimal number. Returns false for any other line. The values are those of `parse_field`.
bool parse_plain_row(std::string_view line, char delimiter, std::span<double> values);

/// The field as a 64-bit integer, exactly, given its value; or `not_an_integer`.
std::int64_t field_integer(std::string_view field, double value);

/// NA, NULL, #N/A and the like, or nothing at all.
bool marks_missing_value(std::string_view field);

struct WrittenDigits {
  int significant = 0;
  /// The last digit counts 10^-decimals.
  int decimals = 0;
};

WrittenDigits written_digits(std::string_view field);

/// A line without the brackets of a printed list, or R's "[1]". `in_list` is kept between lines.
std::string_view without_brackets(std::string_view line, bool& in_list);

}  // namespace assay::input
