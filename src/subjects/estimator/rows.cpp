#include "src/subjects/estimator/rows.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/spec/spec.hpp"
#include "src/subjects/common/feed.hpp"
#include "src/subjects/estimator/plots.hpp"
#include "src/subjects/estimator/row_columns.hpp"
#include "src/support/text.hpp"

namespace assay::estimator {
namespace {

class RowsTrial final : public ReplicationTrial {
 public:
  RowsTrial(std::shared_ptr<input::Table> table, const std::vector<std::string>& names,
            const Claim& claim)
      : ReplicationTrial({{.claim = claim}}, true), table_(std::move(table)) {
    // An empty input seems to have one column.
    std::array<double, 1> probe{};
    if (table_->headings.size() > 1 || (table_->headings.size() == 1 && table_->read(probe) > 0)) {
      const RowColumns& columns = columns_.emplace(*table_, names);
      table_->select(columns.used());
      quantities()[0].claim.has_estimates = columns.has_estimate();
      quantities()[0].claim.has_errors = columns.has_error();
    }
  }

  std::uint64_t advance(std::uint64_t count) override {
    if (!columns_) {
      return 0;
    }
    const std::size_t width = columns_->used().size();
    const double multiplier = multiplier_at(quantities()[0].claim.level);
    std::vector<double> values(count * width);
    const std::size_t rows = table_->read(values);
    quantities()[0].claim.stored = table_->precision;
    for (std::size_t row = 0; row < rows; ++row) {
      const std::span<const double> cells = std::span(values).subspan(row * width, width);
      add(0, columns_->read(cells, multiplier), [&] { return table_->place(row); });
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
    if (columns_ && (table_->has_header || table_->headings.size() > 2)) {
      result.notes.push_back(columns_->note(*table_));
      note_unused_columns(*columns_, result);
    }
    result.plots.push_back(pooling_plot(quantities()[shown]));
  }

  void note_unused_columns(const RowColumns& columns, Result& result) const {
    constexpr std::size_t most_named = 8;
    std::vector<std::string> unused;
    for (std::size_t column = 0; column < table_->headings.size(); ++column) {
      if (std::ranges::count(columns.used(), column) == 0 && unused.size() <= most_named) {
        unused.push_back(unused.size() < most_named ? in_quotes(table_->headings[column]) : "...");
      }
    }
    if (!unused.empty()) {
      result.notes.push_back(fmt::format(
          "Columns that were not used: {}.{}", fmt::join(unused, ", "),
          !columns.has_interval() && unused.size() > 1
              ? " If two are the ends of an interval, give --columns ESTIMATE,SE,LOWER,UPPER."
              : ""));
    }
  }

  std::shared_ptr<input::Table> table_;
  std::optional<RowColumns> columns_;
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
  if (plan.supply == judge::Supply::whole) {
    plan.first_look = 0;  // A rare large term may come late in a file.
  }
  plan.start = [&](int attempt, std::uint64_t count) -> std::unique_ptr<judge::Trial> {
    return std::make_unique<RowsTrial>(feed.open(attempt, count), names, claim);
  };
  return feed.judge(plan, options);
}

}  // namespace assay::estimator
