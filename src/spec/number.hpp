// Numbers as users write them on a command line or in a battery file.
#pragma once

#include <cstdint>
#include <optional>
#include <string_view>

#include "src/support/bits.hpp"

namespace assay::spec {

/// An integer from -2^128 to 2^128.
struct Integer {
  /// The absolute value modulo 2^128.
  Uint128 magnitude = 0;
  bool negative = false;
  /// The absolute value is 2^128.
  bool full = false;
};

/// Reads "12", "0xff", "1e7", "1_000", "2^31-1" or any other sum of such terms, exactly.
std::optional<Integer> parse_integer(std::string_view text);

/// Reads "0.25", "1e-6", "1/16" or "2^-8".
std::optional<double> parse_real(std::string_view text);

/// The following throw an Error that begins with `what`.
double parse_number(std::string_view what, std::string_view text);
std::uint64_t parse_count(std::string_view what, std::string_view text);

/// "4096", "1e6", "1.5GiB", "10MB". A bare K, M, G or T is binary.
std::uint64_t parse_bytes(std::string_view what, std::string_view text);

/// "90", "250ms", "30s", "10m", "2h" or "1d", in seconds.
double parse_duration(std::string_view what, std::string_view text);

}  // namespace assay::spec
