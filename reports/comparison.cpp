#include "reports/comparison.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>
#include <utility>

#include "assay/error.hpp"
#include "assay/reports/reports.hpp"
#include "reports/checks.hpp"
#include "reports/result_tables.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace reports {
namespace {

// With more subjects than this, each takes a row of the table of tests in place of a column.
constexpr std::size_t most_subject_columns = 6;

// How one test, or one check of a gate, fared in one result.
struct Showing {
  Standing standing = Standing::passed;
  std::optional<double> log10_p{};

  [[nodiscard]] bool fine() const { return standing >= Standing::failed_as_expected; }

  [[nodiscard]] Cell cell() const {
    Cell cell = standing_cell(standing);
    cell.text = fine() ? lower_case(cell.text) : cell.text;
    if (log10_p && standing == Standing::failed) {
      cell.text += " " + describe_probability(*log10_p);
      cell.key = log10_p;
    }
    return cell;
  }
};

using Showings = std::map<std::string, Showing>;

Showings showings_of(const Result& result) {
  Showings showings;
  for (const Outcome* worst : worst_of_each_test(result)) {
    showings[worst->test] = {worst->verdict == Verdict::fail           ? Standing::failed
                             : result.verdict == Verdict::inconclusive ? Standing::inconclusive
                                                                       : Standing::passed,
                             worst->log10_p};
  }
  std::map<std::string, int> uses;
  for (const CheckRow& row : check_rows(result)) {
    const Outcome* worst = worst_outcome(*row.result);
    const int use = ++uses[row.name];
    showings[use == 1 ? row.name : fmt::format("{} ({})", row.name, use)] = {
        row.standing, worst != nullptr ? std::optional(worst->log10_p) : std::nullopt};
  }
  return showings;
}

Cell showing_cell(const Showings& showings, const std::string& name) {
  const auto found = showings.find(name);
  return found == showings.end() ? Cell{"not run"} : found->second.cell();
}

Table verdicts_table(const Result& comparison, std::size_t most) {
  Table table{{{"Subject"}, {"Verdict"}, {"Data", true}, {"What failed, worst first"}}};
  for (const Result& result : comparison.checks) {
    std::vector<std::string> names;
    for (const FailedTest& test : failed_tests(result)) {
      names.push_back(test.worst->test);
    }
    for (const CheckRow& row : worst_first(check_rows(result))) {
      if (!row.fine()) {
        names.push_back(row.name);
      }
    }
    table.rows.push_back({{result.title, {}, Tone::code},
                          standing_cell(standing_of(result)),
                          amount_cell(result),
                          {names.empty() && !result.passed() ? result.reason : some_of(names, 4)}});
  }
  return cut_to(std::move(table), most);
}

Table tests_side_by_side(const Result& comparison, std::size_t most_rows,
                         std::size_t most_columns) {
  std::vector<Showings> all(comparison.checks.size());
  std::ranges::transform(comparison.checks, all.begin(), showings_of);
  std::map<std::string, std::size_t> fine_in;
  for (const Showings& showings : all) {
    for (const auto& [name, showing] : showings) {
      fine_in.try_emplace(name, all.size()).first->second -= showing.fine() ? 0U : 1U;
    }
  }
  // Those that fail most often come first, so that a cut spares them.
  std::vector<std::pair<std::size_t, std::string>> names;
  names.reserve(fine_in.size());
  for (const auto& [name, count] : fine_in) {
    names.emplace_back(count, name);
  }
  std::ranges::sort(names);
  const bool by_subject = all.size() > most_subject_columns;
  const std::size_t tests = std::min(names.size(), by_subject ? most_columns : most_rows);
  const std::size_t subjects = std::min(all.size(), by_subject ? most_rows : all.size());
  const auto title = [&](bool subject, std::size_t i) {
    return subject ? comparison.checks[i].title : names[i].second;
  };
  Table table{{{by_subject ? "Subject" : "Test"}}};
  for (std::size_t column = 0; column < (by_subject ? tests : subjects); ++column) {
    table.columns.push_back({title(!by_subject, column)});
  }
  for (std::size_t row = 0; row < (by_subject ? subjects : tests); ++row) {
    std::vector<Cell> cells{{title(by_subject, row), {}, Tone::code}};
    for (std::size_t column = 0; column + 1 < table.columns.size(); ++column) {
      cells.push_back(
          showing_cell(all[by_subject ? row : column], names[by_subject ? column : row].second));
    }
    table.rows.push_back(std::move(cells));
  }
  if (tests < names.size() || subjects < all.size()) {
    table.footnote = fmt::format("This shows {} of {} tests and {} of {} results.", grouped(tests),
                                 grouped(names.size()), grouped(subjects), grouped(all.size()));
  }
  return table;
}

// The verdict, the tests whose standing changed, and the settings that could explain it.
Table changes_table(const Result& before, const Result& after, std::size_t most) {
  Table table{{{"Change"}, {before.title}, {after.title}}};
  if (standing_of(before) != standing_of(after)) {
    table.rows.push_back(
        {{"Verdict"}, standing_cell(standing_of(before)), standing_cell(standing_of(after))});
  }
  const auto setting = [&table](const char* name, const std::string& old, const std::string& now) {
    if (old != now) {
      table.rows.push_back({{name}, {old}, {now}});
    }
  };
  setting("Law", before.subject.law, after.subject.law);
  setting("Data", amount_cell(before).text, amount_cell(after).text);
  setting("Battery", before.battery, after.battery);
  setting("Seed", std::to_string(before.seed), std::to_string(after.seed));
  setting("False-alarm rate", fmt::to_string(before.alpha), fmt::to_string(after.alpha));
  setting("Assay", before.version, after.version);
  const Showings old = showings_of(before);
  const Showings now = showings_of(after);
  Showings either = old;
  either.insert(now.begin(), now.end());
  std::vector<std::vector<Cell>> in_one_only;
  for (const auto& [name, showing] : either) {
    const bool both = old.contains(name) && now.contains(name);
    if (!both || showing.standing != now.at(name).standing) {
      (both || !showing.fine() ? table.rows : in_one_only)
          .push_back({{name, {}, Tone::code}, showing_cell(old, name), showing_cell(now, name)});
    }
  }
  table.rows.insert(table.rows.end(), in_one_only.begin(), in_one_only.end());
  return cut_to(std::move(table), most);
}

struct Change {
  std::string heading;
  Table table;
};

// Each run against the one before it of the same subject.
std::vector<Change> changes_in(const Result& comparison, std::size_t most, std::size_t most_rows) {
  std::vector<Change> changes;
  std::map<std::pair<std::string, std::string>, const Result*> latest;
  for (const Result& after : comparison.checks) {
    const Result* before = std::exchange(latest[{after.subject.kind, after.subject.name}], &after);
    if (before != nullptr && changes.size() < most) {
      changes.push_back(
          {"What changed in " + title_of(after.subject), changes_table(*before, after, most_rows)});
    }
  }
  return changes;
}

constexpr std::string_view nothing_changed = "No verdict or setting changed.";
constexpr std::string_view comparison_caveat =
    "A failure shows its least p-value. A run that stops at its first failure gives the other "
    "tests little data, unless it had --keep-going.";

}  // namespace

void add_comparison(const Result& comparison, const Limits& limits, Document& document) {
  document.emplace_back(verdicts_table(comparison, limits.rows()));
  for (Change& change : changes_in(comparison, limits.of(20, 1), limits.lines())) {
    document.emplace_back(Heading{2, change.heading});
    document.push_back(change.table.rows.empty()
                           ? Block(Paragraph{"", std::string(nothing_changed)})
                           : Block(std::move(change.table)));
  }
  Table tests = tests_side_by_side(comparison, limits.rows(), limits.of(64, 4));
  const bool large = tests.rows.size() > 30 || comparison.checks.size() > most_subject_columns;
  document.insert(document.end(),
                  {Heading{2, "Test by test"}, Paragraph{"", std::string(comparison_caveat)}});
  if (large) {
    document.insert(document.end(), {FoldStart{"The table", true}, std::move(tests), FoldEnd{}});
  } else {
    document.emplace_back(std::move(tests));
  }
  Table runs{{{"Subject"}, {"Seed", true}, {"Assay"}, {"Replay"}}};
  for (const Result& result : comparison.checks) {
    const bool fits = result.replay.size() <= limits.characters();
    runs.rows.push_back({{result.title, {}, Tone::code},
                         {std::to_string(result.seed)},
                         {result.version},
                         fits ? Cell{result.replay, {}, Tone::code} : Cell{"in the JSON result"}});
  }
  document.insert(document.end(),
                  {Heading{2, "Runs"}, FoldStart{counted(comparison.checks.size(), "run"), true},
                   cut_to(std::move(runs), limits.rows()), FoldEnd{}});
}

std::string comparison_text(const Result& comparison) {
  std::string text = "\n" + aligned(verdicts_table(comparison, 200));
  for (const Change& change : changes_in(comparison, 20, 40)) {
    text += fmt::format(
        "\n{}:\n{}", printable(change.heading),
        change.table.rows.empty() ? fmt::format("  {}\n", nothing_changed) : aligned(change.table));
  }
  if (comparison.checks.size() > most_subject_columns) {
    return text + "\nA Markdown or HTML report compares them test by test.\n";
  }
  return text + "\nTest by test:\n" + aligned(tests_side_by_side(comparison, 40, 0));
}

}  // namespace reports

Result compare(std::vector<Result> results, const std::vector<std::string>& labels) {
  if (results.empty() || (!labels.empty() && labels.size() != results.size())) {
    throw Error("a comparison needs at least one result, and a label for each if any has one");
  }
  std::map<std::string, std::size_t> runs_of;
  for (const Result& result : results) {
    ++runs_of[reports::title_of(result.subject)];
  }
  Result comparison{.verdict = Verdict::pass,
                    .subject = {std::string(reports::comparison_kind),
                                "comparison of " + reports::counted(results.size(), "result")},
                    .version = std::string(version())};
  std::vector<reports::CheckRow> rows;
  rows.reserve(results.size());
  for (Result& result : results) {
    const std::string name = reports::title_of(result.subject);
    const std::string label =
        labels.empty() ? fmt::format("run {}", rows.size() + 1) : labels[rows.size()];
    result.title = runs_of[name] == 1 ? name : fmt::format("{} ({})", name, label);
    rows.push_back({&result, result.title, reports::standing_of(result)});
    if (!result.as_expected() && comparison.verdict != Verdict::fail) {
      comparison.verdict =
          result.verdict == Verdict::inconclusive ? Verdict::inconclusive : Verdict::fail;
    }
    comparison.alpha = std::min(1.0, comparison.alpha + result.alpha);
    comparison.seconds += result.seconds;
  }
  comparison.reason = reports::tally(rows) + ".";
  comparison.checks = std::move(results);
  return comparison;
}

}  // namespace assay
