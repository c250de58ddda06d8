#include "src/subjects/estimator/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/spec/spec.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/subjects/estimator/plots.hpp"
#include "src/support/text.hpp"

namespace assay::estimator {
namespace {

// The first of these names that a column has, whatever its case and punctuation.
std::optional<std::size_t> column_called(const input::Table& table,
                                         std::initializer_list<std::string_view> names) {
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
      std::string heading = lower_case(table.headings[column]);
      std::erase_if(heading, [](char letter) { return std::string_view(" ._-").find(letter) < 4; });
      if (heading == name) {
        return column;
      }
    }
  }
  return std::nullopt;
}

// The estimate, its error, and perhaps the ends of its interval.
std::vector<std::size_t> usual_columns(const input::Table& table) {
  const auto estimate = column_called(table, {"estimate", "estimates", "est", "mean", "value"});
  const auto error = column_called(
      table, {"se", "standarderror", "stderror", "stderr", "sem", "mcse", "error", "err"});
  const auto low =
      column_called(table, {"lower", "low", "lo", "conflow", "cilower", "cilow", "cilo", "lcl",
                            "lci", "lwr", "lb", "lowerci", "lowercl", "lowerbound", "lowerlimit"});
  const auto high =
      column_called(table, {"upper", "high", "hi", "confhigh", "ciupper", "cihigh", "cihi", "ucl",
                            "uci", "upr", "ub", "upperci", "uppercl", "upperbound", "upperlimit"});
  if (estimate && error) {
    return low && high ? std::vector{*estimate, *error, *low, *high}
                       : std::vector{*estimate, *error};
  }
  if (table.headings.size() == 2) {
    return estimate == 1 || error == 0 ? std::vector<std::size_t>{1, 0}
                                       : std::vector<std::size_t>{0, 1};
  }
  if (table.headings.size() < 2) {
    throw Error(
        fmt::format("{} has only one column; each row needs an estimate and its standard "
                    "error, as in 0.931,0.004",
                    table.name));
  }
  throw Error(fmt::format(
      "{} has {} columns, and no headings 'estimate' and 'se'; say which they are, as in --columns "
      "1,2",
      table.name, table.headings.size()));
}

std::vector<std::size_t> chosen_columns(const input::Table& table,
                                        const std::vector<std::string>& names) {
  if (names.empty()) {
    return usual_columns(table);
  }
  std::vector<std::size_t> columns;
  columns.reserve(names.size());
  for (const std::string& name : names) {
    const std::size_t column = table.column(name);
    if (std::ranges::find(columns, column) != columns.end()) {
      throw Error(fmt::format("--columns names the column {} twice", in_quotes(name)));
    }
    columns.push_back(column);
  }
  return columns;
}

class RowsTrial final : public ReplicationTrial {
 public:
  RowsTrial(std::shared_ptr<input::Table> table, const std::vector<std::string>& names,
            const Claim& claim)
      : ReplicationTrial({{.claim = claim}}, true), table_(std::move(table)) {
    // An empty input seems to have one column.
    std::array<double, 1> probe{};
    if (table_->headings.size() > 1 || (table_->headings.size() == 1 && table_->read(probe) > 0)) {
      columns_ = chosen_columns(*table_, names);
      table_->select(columns_);
    }
  }

  std::uint64_t advance(std::uint64_t count) override {
    const std::size_t width = columns_.size();
    std::vector<double> values(count * width);
    const std::size_t rows = width == 0 ? 0 : table_->read(values);
    quantities()[0].claim.stored = table_->precision;
    for (std::size_t row = 0; row < rows; ++row) {
      const std::span<const double> cells = std::span(values).subspan(row * width, width);
      add(0,
          {.value = cells[0],
           .error = cells[1],
           .interval = width == 4 ? std::optional(Interval{cells[2], cells[3]}) : std::nullopt},
          [&] { return table_->place(row); });
    }
    return rows;
  }

  void describe(Result& result) override {
    result.subject.input = table_->format;
    result.notes.insert(result.notes.end(), table_->notes.begin(), table_->notes.end());
    ReplicationTrial::describe(result);
  }

 private:
  void describe_source(Result& result, std::size_t shown, const Profile& /*profile*/) override {
    const auto heading = [this](std::size_t k) { return in_quotes(table_->headings[columns_[k]]); };
    if (table_->has_header || table_->headings.size() > 2) {
      result.notes.push_back(
          fmt::format("Column {} was read as the estimate, and {} as its standard error.{}",
                      heading(0), heading(1),
                      columns_.size() == 4
                          ? fmt::format(" Intervals run from {} to {}.", heading(2), heading(3))
                          : ""));
    }
    note_unused_columns(result);
    result.plots.push_back(pooling_plot(quantities()[shown]));
  }

  void note_unused_columns(Result& result) const {
    constexpr std::size_t most_named = 8;
    std::vector<std::string> unused;
    for (std::size_t column = 0; column < table_->headings.size(); ++column) {
      if (std::ranges::find(columns_, column) == columns_.end() && unused.size() <= most_named) {
        unused.push_back(unused.size() < most_named ? in_quotes(table_->headings[column]) : "...");
      }
    }
    if (!unused.empty()) {
      result.notes.push_back(fmt::format(
          "Columns that were not used: {}.{}", fmt::join(unused, ", "),
          columns_.size() == 2 && unused.size() > 1
              ? " If two are the ends of an interval, give --columns ESTIMATE,SE,LOWER,UPPER."
              : ""));
    }
  }

  std::shared_ptr<input::Table> table_;
  std::vector<std::size_t> columns_;
};

}  // namespace

Result run_rows(const subjects::Request& request, const Claim& claim, const Options& options) {
  if (!options.generator.empty()) {
    throw Error("--generator is for built-in methods");
  }
  std::vector<std::string> names;
  if (const auto list = request.text("columns")) {
    const std::vector<std::string_view> parts = spec::split_list(*list);
    names.assign(parts.begin(), parts.end());
  }
  judge::Plan plan = replication_plan(options);
  subjects::Feed feed(request, request.subject(),
                      {.raw_columns = std::max<std::size_t>(2, names.size()),
                       .expected_columns = std::max<std::size_t>(2, names.size())},
                      options, plan.stop);
  plan.subject = Subject{.kind = "estimator",
                         .name = feed.name(),
                         .source = feed.source(),
                         .law = fmt::format("truth {}", claim.truth),
                         .unit = "replications"};
  plan.supply = feed.supply();
  plan.start = [&](int attempt, std::uint64_t count) -> std::unique_ptr<judge::Trial> {
    auto table = feed.open(attempt, count);
    return table ? std::make_unique<RowsTrial>(std::move(table), names, claim) : nullptr;
  };
  return feed.judge(plan, options);
}

}  // namespace assay::estimator
