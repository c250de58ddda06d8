// The checks of a gate or a sweep, as every report lists them.
#pragma once

#include <string>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::reports {

/// What became of a check, from the most urgent to the least.
enum class Standing : std::uint8_t {
  failed,
  passed_unexpectedly,
  error,
  inconclusive,
  failed_as_expected,
  passed
};

Standing standing_of(const Result& check);

/// "FAIL", "ERROR", "EXPECTED FAIL" and so on.
std::string standing_word(Standing standing);

struct CheckRow {
  const Result* result = nullptr;
  /// Its title, after those of the sweeps that hold it.
  std::string name;
  Standing standing = Standing::passed;

  [[nodiscard]] bool fine() const { return standing >= Standing::failed_as_expected; }
  /// Its error, or else its reason.
  [[nodiscard]] std::string why() const;
};

/// The checks in their own order. A sweep gives way to its members, unless it is meant to fail as a
/// whole or they do not account for its verdict.
std::vector<CheckRow> check_rows(const Result& result);

/// The rows by urgency, and then by their least p-value.
std::vector<CheckRow> worst_first(std::vector<CheckRow> rows);

inline constexpr std::size_t most_checks_in_full = 24;

/// How many rows, worst first, get a section of their own: all of a short list, and otherwise only
/// those that need attention.
std::size_t checks_in_full(const std::vector<CheckRow>& rows);

/// "2 failed, 1 could not run, 40 passed".
std::string tally(const std::vector<CheckRow>& rows);

}  // namespace assay::reports
