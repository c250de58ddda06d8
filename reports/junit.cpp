// JUnit XML. A failure is a <failure>. What is inconclusive or could not run is an <error>, because
// build servers count a skipped case as a success.
#include <fmt/format.h>

#include <algorithm>
#include <iterator>

#include "assay/reports/reports.hpp"
#include "reports/checks.hpp"
#include "reports/markup.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

using reports::Standing;

struct JunitCase {
  std::string name{};
  /// "failure", "error" or "skipped"; empty for a success.
  std::string_view element{};
  std::string type{};
  std::string message{};
  std::vector<std::string> lines{};
  double seconds = 0;
};

std::string junit_finding(const Outcome& outcome) {
  return fmt::format("{}, {}: p = {}: {}", outcome.label(), outcome.statistic,
                     describe_probability(outcome.log10_p), outcome.finding);
}

// These come first, since a long body is cut at its end.
std::vector<std::string> junit_context(const Result& result) {
  std::vector<std::string> lines;
  if (!result.replay.empty()) {
    lines.push_back("Replay: " + result.replay);
  }
  if (!result.likely_cause.empty()) {
    lines.push_back("Likely cause: " + result.likely_cause);
  }
  return lines;
}

// A check that could not run may have no replay command but that of the `whole`.
JunitCase junit_case(const reports::CheckRow& row, const Result& whole) {
  const Result& check = *row.result;
  JunitCase test{.name = row.name, .seconds = check.seconds};
  if (row.fine()) {
    test.message = check.doubts.empty() ? "" : row.why();
    return test;
  }
  test.element = row.standing <= Standing::passed_unexpectedly ? "failure" : "error";
  test.type = lower_case(reports::standing_word(row.standing));
  test.message = row.why();
  test.lines = junit_context(check);
  if (check.replay.empty() && !whole.replay.empty()) {
    test.lines.insert(test.lines.begin(), "Replay: " + whole.replay);
  }
  for (const reports::FailedTest& failed : reports::failed_tests(check)) {
    test.lines.push_back(junit_finding(*failed.worst));
  }
  return test;
}

std::vector<JunitCase> junit_tests(const Result& result, const JunitCase& whole) {
  std::vector<JunitCase> cases;

  for (const Outcome* worst : reports::worst_of_each_test(result)) {
    const bool doubted = std::ranges::count(result.doubts, worst->test) > 0;
    JunitCase test = result.verdict == Verdict::inconclusive || doubted ? whole : JunitCase{};
    if (worst->verdict == Verdict::fail) {
      test = {"", "failure", "fail", worst->meaning, junit_context(result)};
      test.lines.push_back(junit_finding(*worst));
    }
    test.name = worst->test;
    test.seconds = 0;
    cases.push_back(std::move(test));
  }
  for (const Skipped& skipped : result.skipped) {
    if (std::ranges::find(cases, skipped.test, &JunitCase::name) == cases.end()) {
      cases.push_back({skipped.test, "skipped", "", "There was too little data."});
    }
  }
  return cases;
}

std::vector<JunitCase> junit_cases(const Result& result) {
  const JunitCase whole = junit_case({&result, "verdict", reports::standing_of(result)}, result);
  std::vector<JunitCase> cases;
  if (!result.checks.empty()) {
    std::ranges::transform(reports::check_rows(result), std::back_inserter(cases),
                           [&](const reports::CheckRow& row) { return junit_case(row, result); });
  } else if (!result.expect_failure) {
    cases = junit_tests(result, whole);
  }
  // No verdict may hide behind cases that do not account for it.
  if (std::ranges::find(cases, whole.element, &JunitCase::element) == cases.end()) {
    cases.push_back(whole);
  }
  return cases;
}

// `room` is the characters that the case's texts may take.
std::string junit_element(const JunitCase& test, const std::string& suite, std::size_t room) {
  const std::string start =
      fmt::format(R"(    <testcase classname="{}" name="{}" time="{:.3f}")", suite,
                  reports::xml_text(reports::clipped(test.name, 300)), test.seconds);
  if (test.element.empty()) {
    return test.message.empty()
               ? start + "/>\n"
               : fmt::format("{}>\n      <system-out>{}</system-out>\n    </testcase>\n", start,
                             reports::xml_text(reports::clipped(test.message, room)));
  }
  std::string body;
  for (const std::string& line : test.lines) {
    if (const std::string safe = reports::xml_text(line); body.size() + safe.size() < room) {
      body += safe + "\n";
    }
  }
  return fmt::format(
      "{0}>\n      <{1}{2} message=\"{3}\">{4}</{1}>\n    </testcase>\n", start, test.element,
      test.type.empty() ? "" : fmt::format(R"( type="{}")", test.type),
      reports::xml_text(reports::clipped(test.message, std::max<std::size_t>(room / 4, 200))),
      body);
}

}  // namespace

std::string to_junit(const Result& result) {
  const std::vector<JunitCase> cases = junit_cases(result);
  const auto count = [&cases](std::string_view element) {
    return std::ranges::count(cases, element, &JunitCase::element);
  };
  const std::string totals = fmt::format(R"(tests="{}" failures="{}" errors="{}")", cases.size(),
                                         count("failure"), count("error"));
  const std::string suite = reports::xml_text(
      reports::clipped(result.subject.kind + " " + reports::title_of(result.subject), 200));
  std::string text = fmt::format(
      "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n<testsuites name=\"assay\" {0} "
      "time=\"{3:.3f}\">\n"
      "  <testsuite name=\"{1}\" {0} skipped=\"{2}\" time=\"{3:.3f}\">\n    <properties>\n",
      totals, suite, count("skipped"), result.seconds);
  for (const auto& [name, value] : std::vector<std::pair<std::string_view, std::string>>{
           {"verdict", std::string(to_string(result.verdict))},
           {"reason", result.reason},
           {"alpha", fmt::to_string(result.alpha)},
           {"seed", std::to_string(result.seed)},
           {"version", result.version},
           {"replay", result.replay}}) {
    text += fmt::format("      <property name=\"{}\" value=\"{}\"/>\n", name,
                        reports::xml_text(reports::clipped(value, 20000)));
  }
  text += "    </properties>\n";
  for (const JunitCase& test : cases) {
    text += junit_element(test, suite, std::min<std::size_t>(20000, 1000000 / cases.size()));
  }
  return text + "  </testsuite>\n</testsuites>\n";
}

}  // namespace assay
