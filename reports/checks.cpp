#include "reports/checks.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <tuple>

#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay::reports {
namespace {

struct StandingText {
  std::string_view word;
  std::string_view phrase;
};

constexpr std::array<StandingText, 6> standing_texts{{{"FAIL", "failed"},
                                                      {"UNEXPECTED PASS", "passed unexpectedly"},
                                                      {"ERROR", "could not run"},
                                                      {"INCONCLUSIVE", "inconclusive"},
                                                      {"EXPECTED FAIL", "failed as expected"},
                                                      {"PASS", "passed"}}};

void add_check_rows(const Result& parent, const std::string& prefix, std::vector<CheckRow>& rows) {
  for (const Result& check : parent.checks) {
    const std::string own = check.title.empty() ? title_of(check.subject) : check.title;
    const CheckRow row{&check, prefix + own, standing_of(check)};
    const bool explained = row.fine() || !std::ranges::all_of(check.checks, &Result::as_expected);
    if (check.checks.empty() || check.expect_failure || !explained) {
      rows.push_back(row);
    } else {
      add_check_rows(check, row.name + " / ", rows);
    }
  }
}

}  // namespace

Standing standing_of(const Result& check) {
  if (!check.error.empty()) {
    return Standing::error;
  }
  if (check.verdict == Verdict::inconclusive) {
    return Standing::inconclusive;
  }
  if (check.expect_failure) {
    return check.passed() ? Standing::passed_unexpectedly : Standing::failed_as_expected;
  }
  return check.passed() ? Standing::passed : Standing::failed;
}

std::string standing_word(Standing standing) {
  return std::string(standing_texts.at(static_cast<std::size_t>(standing)).word);
}

std::string CheckRow::why() const {
  if (standing == Standing::passed_unexpectedly) {
    return "It was meant to fail. " + result->reason;
  }
  return standing == Standing::error ? result->error : result->reason;
}

std::vector<CheckRow> check_rows(const Result& result) {
  std::vector<CheckRow> rows;
  add_check_rows(result, "", rows);
  return rows;
}

std::vector<CheckRow> worst_first(std::vector<CheckRow> rows) {
  std::vector<std::tuple<Standing, double, std::size_t>> order;
  order.reserve(rows.size());
  for (const CheckRow& row : rows) {
    const Outcome* worst = row.fine() ? nullptr : worst_outcome(*row.result);
    order.emplace_back(row.standing, worst != nullptr ? worst->log10_p : 0, order.size());
  }
  std::ranges::sort(order);
  std::vector<CheckRow> sorted;
  sorted.reserve(rows.size());
  for (const auto& entry : order) {
    sorted.push_back(std::move(rows[std::get<2>(entry)]));
  }
  return sorted;
}

std::size_t checks_in_full(const std::vector<CheckRow>& rows) {
  const auto troubled = static_cast<std::size_t>(std::ranges::count(rows, false, &CheckRow::fine));
  return rows.size() <= most_checks_in_full ? rows.size() : std::min(troubled, most_checks_in_full);
}

std::string tally(const std::vector<CheckRow>& rows) {
  std::vector<std::string> parts;
  for (std::size_t i = 0; i < standing_texts.size(); ++i) {
    const auto count = static_cast<std::uint64_t>(
        std::ranges::count(rows, static_cast<Standing>(i), &CheckRow::standing));
    if (count > 0) {
      parts.push_back(fmt::format("{} {}", grouped(count), standing_texts[i].phrase));
    }
  }
  return fmt::to_string(fmt::join(parts, ", "));
}

}  // namespace assay::reports
