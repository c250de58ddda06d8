// The fields of one line of text, and the numbers in them.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string_view>
#include <vector>
#include "src/precision/learner.hpp"

namespace assay::input {

/// Stands for any run of spaces and tabs.
constexpr char blank_delimiter = ' ';
/// The whole line is one field.
constexpr char no_delimiter = '\n';

/// Each field without its padding and quotes. A delimiter inside double quotes is text. Beyond four
/// million fields, the rest of the line is the last.
void split_fields(std::string_view line, char delimiter, std::vector<std::string_view>& fields);

/// The values of a line that holds nothing else, whatever stands between them.
void split_values(std::string_view line, bool decimal_comma, std::vector<std::string_view>& values);

/// Whether a first heading is that which R and pandas give their rows' names.
bool heads_row_names(std::string_view heading);

/// pandas heads unnamed columns 0, 1, 2, ..., after an empty heading for its index.
bool counts_columns(std::span<const std::string_view> row);

bool has_hex_prefix(std::string_view text);

/// The whole text as a number in this base, with or without 0x.
std::optional<std::uint64_t> parse_unsigned(std::string_view text, int base);

/// A decimal number, inf or nan; true and false are 1 and 0.
std::optional<double> parse_field(std::string_view field, bool decimal_comma);

/// The quick way through the usual line: as many fields as `values` has room for, each a bare
/// decimal number. Returns false for any other line. The values are those of `parse_field`.
bool parse_plain_row(std::string_view line, char delimiter, std::span<double> values);

/// The field as a 64-bit integer, exactly, given its value; or `not_an_integer`.
std::int64_t field_integer(std::string_view field, double value);

/// NA, NULL, #N/A and the like, or nothing at all.
bool marks_missing_value(std::string_view field);

precision::Written written_digits(std::string_view field);

/// A line without the brackets of a printed list, or R's "[1]". `in_list` is kept between lines.
std::string_view without_brackets(std::string_view line, bool& in_list);

}  // namespace assay::input
