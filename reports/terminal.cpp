#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <ostream>

#include "assay/reports/reports.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

std::string describe_failure(const reports::FailedTest& test) {
  const Outcome& worst = *test.worst;
  const std::string others =
      test.statistics > 1 ? fmt::format(" (the worst of {} failing statistics)", test.statistics)
                          : "";
  return fmt::format("\n  {}\n    {}\n    p = {}{}: {}\n", worst.label(), worst.meaning,
                     describe_probability(worst.log10_p), others, worst.finding);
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
  return fmt::format("Skipped for too little data: {}. With {} all would run.\n",
                     fmt::join(names, ", "), describe_bytes(needed));
}

std::string describe_data_seen(const Result& result) {
  std::string text = "\nData that each test saw:";
  std::size_t count = 0;
  for (const auto& [test, bytes] : reports::data_seen(result)) {
    text +=
        fmt::format("{}  {:<19}{:>11}", count++ % 3 == 0 ? "\n" : " ", test, describe_bytes(bytes));
  }
  return text + "\n";
}

}  // namespace

std::string to_text(const Result& result) {
  std::string text = fmt::format("{}  {}: {}\n", reports::verdict_word(result.verdict),
                                 printable(result.subject.name), result.reason);
  for (const reports::FailedTest& test : reports::failed_tests(result)) {
    text += describe_failure(test);
  }
  if (const auto lines = reports::headline_sensitivities(result);
      result.passed() && !lines.empty()) {
    text += fmt::format("\nIt would have seen, for example:\n  {}\n", fmt::join(lines, "\n  "));
  }
  // A short input is read almost whole by every test.
  if (result.verdict != Verdict::fail && result.bytes > 1 << 24 && !result.results.empty()) {
    text += describe_data_seen(result);
  }
  text += '\n';
  if (!result.skipped.empty() && !result.results.empty()) {
    text += describe_skipped(result);
  }
  for (const std::string& note : result.notes) {
    text += fmt::format("Note: {}\n", printable(note));
  }
  text += fmt::format("Battery {}, {} statistics, {}, {:.2f} s. False-alarm rate at most {}.\n",
                      printable(result.battery), result.results.size(),
                      reports::describe_words(result.subject), result.seconds, result.alpha);
  if (!result.replay.empty()) {
    text += fmt::format("Replay: {}\n", result.replay);
  }
  return text;
}

std::ostream& operator<<(std::ostream& out, const Result& result) { return out << to_text(result); }

}  // namespace assay
