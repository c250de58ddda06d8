// Wording shared by messages and reports.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/support/bits.hpp"

namespace assay {

/// "125,000 bytes", "4 GiB" or "1.5 MiB".
std::string describe_bytes(std::uint64_t bytes);

/// Digits in groups of three.
std::string grouped(std::uint64_t value);

/// "1 degree of freedom", "255 degrees of freedom".
template <class Number>
std::string degrees_of_freedom(Number degrees) {
  const auto whole = std::llrint(static_cast<double>(degrees));
  return std::to_string(whole) + (whole == 1 ? " degree of freedom" : " degrees of freedom");
}

std::string decimal(Uint128 value);

/// A probability from its base-10 logarithm: "0.031", "4.2e-17", "1e-52000".
std::string describe_probability(double log10_p);

/// The text with control characters and invalid UTF-8 written as \xNN.
std::string printable(std::string_view text);

/// Printable, shortened if long, and in single quotes: a user's text inside a message.
std::string in_quotes(std::string_view text);

/// One word for a POSIX shell, with every character as it is.
std::string single_quoted(std::string_view text);

/// The same for people to read and paste: quoted only if need be, with control characters spelled
/// out.
std::string shell_word(std::string_view text);

/// " Did you mean 'x'?" for the nearest plausible candidate; empty if there is none.
std::string suggestion(std::string_view name, std::span<const std::string> candidates);

/// The `name` of each row of a table.
template <class Table>
std::vector<std::string> names_in(const Table& table) {
  std::vector<std::string> names;
  names.reserve(std::size(table));
  for (const auto& row : table) {
    names.emplace_back(row.name);
  }
  return names;
}

/// The same in every release, as seeds and saved jobs depend on it.
std::uint64_t hash_text(std::string_view text);

std::string_view trimmed(std::string_view text);

std::string lower_case(std::string_view text);

}  // namespace assay
