// Replications that are copies of others.
//
// An estimator may have few values, so equal rows prove nothing. Their order does: given which rows
// there are, independent replications come in any order with equal chance, whatever their law.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "src/stats/guesses.hpp"
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/estimator/table.hpp"
#include "tests_battery/estimator/tests.hpp"

namespace assay::estimator {

const judge::Test copies_test{
    "copies", "Replications are copies of others, so they are not independent.",
    "Each row is compared with the one before, and with the row that last followed that one. Given "
    "which rows there are, every order is equally likely, so the chance of a match is known "
    "however few values the estimator has. The p-value is a martingale bound."};

namespace {

// Rows with the same estimate and error are of one kind.
struct RowKinds {
  explicit RowKinds(const Replications& rows) : of_row(rows.size()) {
    const auto key = [&](std::size_t row) {
      return std::pair(rows.estimates[row], rows.errors[row]);
    };
    std::vector<std::size_t> order(rows.size());
    std::iota(order.begin(), order.end(), 0);
    std::ranges::sort(order, {}, key);
    for (std::size_t i = 0; i < order.size(); ++i) {
      if (i == 0 || key(order[i]) != key(order[i - 1])) {
        sizes.push_back(0);
      }
      ++sizes.back();
      of_row[order[i]] = sizes.size() - 1;
    }
  }

  std::vector<std::size_t> of_row;
  std::vector<std::size_t> sizes;
};

// Only a kind that has rows left is guessed.
void guess_kind(stats::Guesses& guesses, std::size_t guessed, std::size_t kind,
                std::span<const std::size_t> left, std::size_t rows_left) {
  if (guessed == kind) {
    guesses.hit(static_cast<double>(rows_left) / static_cast<double>(left[kind]));
  } else if (guessed < left.size() && left[guessed] > 0) {
    guesses.miss();
  }
}

}  // namespace

Outcome test_copies(const Replications& rows) {
  const RowKinds kinds(rows);
  std::vector<std::size_t> left = kinds.sizes;
  // The kind that followed each kind when it was last seen.
  std::vector<std::size_t> followers(left.size(), left.size());
  stats::Guesses stays;
  stats::Guesses follows;
  for (std::size_t row = 1; row < rows.size(); ++row) {
    const std::size_t before = kinds.of_row[row - 1];
    const std::size_t kind = kinds.of_row[row];
    --left[before];
    guess_kind(stays, before, kind, left, rows.size() - row);
    guess_kind(follows, followers[before], kind, left, rows.size() - row);
    followers[before] = kind;
  }
  // The order of rows that have been sorted tells nothing.
  const bool sorted = std::ranges::is_sorted(rows.estimates) ||
                      std::ranges::is_sorted(rows.estimates, std::greater());
  const double log_p =
      sorted ? 0 : stats::log_bonferroni(std::min(stays.log_p(), follows.log_p()), 2);
  const bool adjacent = stays.log_p() < follows.log_p();
  std::string finding =
      fmt::format("{} of {} replications differ", grouped(left.size()), grouped(rows.size()));
  if (log_p < 0) {
    finding += fmt::format(", and {} {}", grouped((adjacent ? stays : follows).hits()),
                           adjacent ? "equal the one before" : "go on as an earlier stretch did");
  }
  return copies_test.outcome("repeated rows", static_cast<double>(rows.size() - left.size()), log_p,
                             std::move(finding));
}

// Of an estimator with many values, some are rare enough to be seen only once.
std::string warning_of_copies(const Replications& rows) {
  const RowKinds kinds(rows);
  if (kinds.sizes.size() < least_replications || std::ranges::min(kinds.sizes) == 1) {
    return "";
  }
  return fmt::format(
      "Only {} of {} replications differ, and each of those is repeated. Unless the estimator has "
      "so few values, check that replications do not share seeds.",
      grouped(kinds.sizes.size()), grouped(rows.size()));
}

}  // namespace assay::estimator
