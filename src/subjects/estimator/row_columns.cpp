#include "src/subjects/estimator/row_columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::estimator {
namespace {

// The column with the first of these names that any has.
std::optional<std::size_t> column_called(const input::Table& table,
                                         std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
      if (table.headed(column, {name})) {
        return column;
      }
    }
  }
  return std::nullopt;
}

// Two columns are an estimate and its error, unless a heading says that one is something else.
void refuse_other_quantity(const input::Table& table) {
  if (const auto other =
          column_called(table, {"sd",     "std",       "stddev", "stdev",     "standarddeviation",
                                "n",      "size",      "count",  "weight",    "p",
                                "pvalue", "t",         "z",      "truth",     "true",
                                "bias",   "mse",       "width",  "halfwidth", "margin",
                                "moe",    "precision", "cv",     "relerror",  "relativeerror",
                                "lower",  "upper",     "seed",   "rep",       "replication",
                                "run",    "id",        "index"})) {
    throw Error(
        fmt::format("the column {} of {} does not seem to be an estimate or its standard error; "
                    "if it is, name both with --columns",
                    in_quotes(table.headings[*other]), table.name));
  }
}

}  // namespace

RowColumns::RowColumns(const input::Table& table, const std::vector<std::string>& names)
    : has_interval_(names.size() == 4) {
  if (names.empty()) {
    choose_by_headings(table);
  }
  for (const std::string& name : names) {
    const std::size_t column = table.column(name);
    if (std::ranges::find(used_, column) != used_.end()) {
      throw Error(fmt::format("--columns names the column {} twice", in_quotes(name)));
    }
    used_.push_back(column);
  }
}

void RowColumns::choose_by_headings(const input::Table& table) {
  auto estimate = column_called(table, {"estimate", "estimates", "est", "mean", "value"});
  auto error = column_called(
      table, {"se", "standarderror", "stderror", "stderr", "sem", "mcse", "error", "err"});
  const auto variance = column_called(table, {"variance", "var", "se2", "varest", "estvar"});
  const auto low =
      column_called(table, {"lower", "low", "lo", "conflow", "cilower", "cilow", "cilo", "lcl",
                            "lci", "lwr", "lb", "lowerci", "lowercl", "lowerbound", "lowerlimit"});
  const auto high =
      column_called(table, {"upper", "high", "hi", "confhigh", "ciupper", "cihigh", "cihi", "ucl",
                            "uci", "upr", "ub", "upperci", "uppercl", "upperbound", "upperlimit"});
  squared_ = !error && variance;
  error = squared_ ? variance : error;
  has_interval_ = low && high;
  const std::size_t width = table.headings.size();
  if (!has_interval_ && !(estimate && error)) {
    if (width < 2) {
      throw Error(
          fmt::format("{} has only one column; each row needs an estimate and its standard "
                      "error, as in 0.931,0.004",
                      table.name));
    }
    if (width > 2) {
      throw Error(
          fmt::format("{} has {} columns, and no headings 'estimate' and 'se'; say which they "
                      "are, as in --columns 1,2",
                      table.name, width));
    }
    refuse_other_quantity(table);
    const std::size_t first = estimate == 1 || error == 0 ? 1 : 0;
    estimate = first;
    error = 1 - first;
  }
  has_estimate_ = estimate.has_value();
  has_error_ = estimate && error;
  for (const auto& [column, wanted] :
       {std::pair(estimate, true), std::pair(error, has_error_), std::pair(low, has_interval_),
        std::pair(high, has_interval_)}) {
    if (column && wanted) {
      used_.push_back(*column);
    }
  }
}

Estimate RowColumns::read(std::span<const double> cells, double multiplier) const {
  const Interval ends{cells[cells.size() - 2], cells.back()};
  const double given = squared_ && cells[1] > 0 ? std::sqrt(cells[1]) : cells[1];
  return {.value = has_estimate_ ? cells[0] : std::midpoint(ends.low, ends.high),
          .error = has_error_ ? given : std::abs(ends.high - ends.low) / (2 * multiplier),
          .interval = has_interval_ ? std::optional(ends) : std::nullopt};
}

std::string RowColumns::note(const input::Table& table) const {
  const auto heading = [&](std::size_t k) { return in_quotes(table.headings[used_[k]]); };
  const std::string start =
      has_error_ ? fmt::format("Column {} was read as the estimate, and {} as its {}.", heading(0),
                               heading(1), squared_ ? "variance" : "standard error")
      : has_estimate_
          ? fmt::format("Column {} was read as the estimate; no standard errors were tested.",
                        heading(0))
          : "There are only intervals, so neither bias nor standard errors were tested.";
  return has_interval_ ? fmt::format("{} Intervals run from {} to {}.", start,
                                     heading(used_.size() - 2), heading(used_.size() - 1))
                       : start;
}

}  // namespace assay::estimator
