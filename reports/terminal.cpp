#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ostream>

#include "assay/reports/reports.hpp"
#include "reports/checks.hpp"
#include "reports/comparison.hpp"
#include "reports/result_tables.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

std::string describe_failure(const reports::FailedTest& test) {
  const Outcome& worst = *test.worst;
  const std::string others =
      test.statistics > 1 ? fmt::format(" (the worst of {} failing statistics)", test.statistics)
                          : "";
  return fmt::format("\n  {}\n    {}\n    p = {}{}{}: {}\n", printable(worst.label()),
                     printable(worst.meaning), describe_probability(worst.log10_p),
                     worst.asymptotic ? ", asymptotic" : "", others, printable(worst.finding));
}

// The likely cause, the worst tests in full, and the names of the rest.
std::string describe_failures(const Result& result, std::size_t most) {
  std::string text = result.likely_cause.empty()
                         ? ""
                         : fmt::format("\n  Likely cause: {}\n", printable(result.likely_cause));
  std::vector<std::string> rest;
  std::size_t shown = 0;
  for (const reports::FailedTest& test : reports::failed_tests(result)) {
    if (shown++ < most) {
      text += describe_failure(test);
    } else {
      rest.push_back(
          fmt::format("{} (p = {})", test.worst->test, describe_probability(test.worst->log10_p)));
    }
  }
  return rest.empty()
             ? text
             : fmt::format("{}\n  Also failed: {}.\n", text, printable(reports::some_of(rest, 30)));
}

// A test is named whole if none of its settings ran.
std::string describe_skipped(const Result& result) {
  std::vector<std::string> names;
  std::uint64_t needed = 0;
  for (const Skipped& skipped : result.skipped) {
    const bool partly =
        std::ranges::find(result.results, skipped.test, &Outcome::test) != result.results.end();
    const std::string name = skipped.test + (partly ? " (some settings)" : "");
    if (std::ranges::find(names, name) == names.end()) {
      names.push_back(name);
    }
    needed = std::max(needed, skipped.bytes_needed);
  }
  return fmt::format(
      "Skipped for too little data: {}.{}\n", printable(reports::some_of(names, 100)),
      needed == 0 ? ""
                  : fmt::format(" With {} all would run.",
                                printable(reports::describe_data(result.subject, needed, needed))));
}

std::string describe_data_seen(const Result& result) {
  std::string text = "\nData that each test saw:";
  std::size_t count = 0;
  for (const auto& [test, bytes] : reports::data_seen(result)) {
    text += fmt::format("{}  {:<19}{:>11}", count++ % 3 == 0 ? "\n" : " ", printable(test),
                        describe_bytes(bytes));
  }
  return text + "\n";
}

std::string labelled_lines(std::string_view label, const std::vector<std::string>& lines) {
  constexpr std::size_t most = 20;
  std::string text;
  for (std::size_t i = 0; i < std::min(lines.size(), most); ++i) {
    text += fmt::format("{}: {}\n", label, printable(lines[i]));
  }
  return lines.size() <= most ? text
                              : fmt::format("{}{}: the JSON result has {} more.\n", text, label,
                                            grouped(lines.size() - most));
}

std::string describe_measurements(const Result& result) {
  std::string text;
  for (const reports::Table& table :
       {reports::diagnostics_table(result, 12, false), reports::figures_table(result, 24)}) {
    text += table.rows.empty() ? "" : "\n" + reports::aligned(table);
  }
  if (const auto constant = reports::constant_parameters(result); !constant.empty()) {
    text += fmt::format("\n  Constant: {}.\n", printable(reports::some_of(constant, 12)));
  }
  return text;
}

std::string describe_law(const Subject& subject) {
  const std::string law = reports::law_of(subject);
  return law.empty() ? "" : fmt::format("  Tested against {}\n", printable(law));
}

std::string describe_replay(std::string_view indent, const Result& result) {
  return result.replay.empty() ? ""
                               : fmt::format("{}Replay: {}\n", indent, printable(result.replay));
}

// A line for each check, or in a long list for each that needs attention; then the worst in full.
std::string describe_checks(const Result& result) {
  constexpr std::size_t most_lines = 40;
  constexpr std::size_t most_in_full = 5;
  const std::vector<reports::CheckRow> all = reports::check_rows(result);
  std::vector<reports::CheckRow> troubled = reports::worst_first(all);
  std::erase_if(troubled, [](const reports::CheckRow& row) { return row.fine(); });
  reports::Table table{{{}, {}, {}}};
  for (const reports::CheckRow& row : all.size() <= most_lines ? all : troubled) {
    if (table.rows.size() == most_lines) {
      table.footnote =
          fmt::format("{} more need attention.", grouped(troubled.size() - most_lines));
      break;
    }
    table.rows.push_back({{reports::standing_word(row.standing)}, {row.name}, {row.why()}});
  }
  std::string text = table.rows.empty() ? "" : "\n" + reports::aligned(table);
  troubled.resize(std::min(troubled.size(), most_in_full));
  for (const reports::CheckRow& row : troubled) {
    if (row.standing != reports::Standing::error) {
      text +=
          fmt::format("\n{}  {}: {}\n{}{}{}", reports::standing_word(row.standing),
                      printable(row.name), printable(row.why()), describe_law(row.result->subject),
                      describe_failures(*row.result, 1), describe_replay("  ", *row.result));
    }
  }
  return text;
}

std::string describe_run(const Result& result) {
  if (result.alpha == 0 && result.results.empty() && result.checks.empty()) {
    return "";
  }
  const Subject& subject = result.subject;
  std::vector<std::string> parts;
  if (!result.checks.empty()) {
    parts.push_back("Checks: " + reports::tally(reports::check_rows(result)));
  } else {
    if (!result.battery.empty()) {
      parts.push_back("Battery " + result.battery);
    }
    parts.push_back(reports::counted(result.results.size(), "statistic"));
    if (subject.kind == "generator") {
      parts.push_back(reports::describe_words(subject));
    } else if (!subject.unit.empty()) {
      parts.push_back(reports::describe_data(subject, result.bytes, result.count) +
                      (subject.input.empty() ? "" : " (" + subject.input + ")"));
    }
  }
  return printable(fmt::format("{}, {:.2f} s. False-alarm rate {}.", fmt::join(parts, ", "),
                               result.seconds, reports::describe_rate(result))) +
         "\n";
}

}  // namespace

std::string to_text(const Result& result) {
  const Subject& subject = result.subject;
  const bool generator = subject.kind == "generator";
  std::string text = fmt::format("{}  {}: {}\n", reports::verdict_word(result.verdict),
                                 printable(reports::title_of(subject)),
                                 printable(result.error.empty() ? result.reason : result.error));
  if (subject.kind == reports::comparison_kind) {
    return text + reports::comparison_text(result);
  }
  text += describe_law(subject);
  // Each test of a generator finds a flaw of its own, where one slip in a sampler fails many.
  text += result.checks.empty() ? describe_failures(result, generator ? SIZE_MAX : 3)
                                : describe_failures(result, 0) + describe_checks(result);
  text += describe_measurements(result);
  if (const auto lines = reports::headline_sensitivities(result);
      result.passed() && !lines.empty()) {
    text += "\nIt would have seen, for example:\n";
    for (const std::string& line : lines) {
      text += fmt::format("  {}\n", printable(line));
    }
  }
  // A short input is read almost whole by every test.
  if (generator && result.verdict != Verdict::fail && result.bytes > 1 << 24 &&
      !result.results.empty()) {
    text += describe_data_seen(result);
  }
  text += '\n';
  if (!result.skipped.empty() && !result.results.empty() && result.verdict != Verdict::fail) {
    text += describe_skipped(result);
  }
  text += labelled_lines("Warning", result.warnings) + labelled_lines("Note", result.notes);
  if (const std::string exactness = reports::describe_exactness(result); !exactness.empty()) {
    text += printable(exactness) + "\n";
  }
  return text + describe_run(result) + describe_replay("", result);
}

std::ostream& operator<<(std::ostream& out, const Result& result) { return out << to_text(result); }

}  // namespace assay
