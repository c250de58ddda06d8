#include <fmt/format.h>

#include "assay/reports/reports.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay {
namespace {

// Users' text must stay text: no markup, link or table cell may start inside it.
std::string escaped(std::string_view text) {
  std::string result;
  for (const char letter : printable(text)) {
    if (letter == '<' || letter == '>' || letter == '&') {
      result += letter == '<' ? "&lt;" : letter == '>' ? "&gt;" : "&amp;";
      continue;
    }
    const bool link =
        (letter == '/' && result.ends_with(':')) || (letter == '.' && result.ends_with("www"));
    if (link || std::string_view("\\`*_[]|#~$!@").find(letter) != std::string_view::npos) {
      result += '\\';
    }
    result += letter;
  }
  return result;
}

std::string fenced(const std::string& command) {
  std::string fence = "```";
  while (command.find(fence) != std::string::npos) {
    fence += '`';
  }
  return fmt::format("{0}sh\n{1}\n{0}\n", fence, command);
}

std::string failures(const Result& result) {
  std::string text;
  for (const reports::FailedTest& test : reports::failed_tests(result)) {
    const Outcome& worst = *test.worst;
    text += fmt::format("- `{}`, p = {}. {} Found: {}.\n", worst.label(),
                        describe_probability(worst.log10_p), worst.meaning, escaped(worst.finding));
  }
  return text;
}

std::string bullets(const std::vector<std::string>& lines) {
  std::string text;
  for (const std::string& line : lines) {
    text += fmt::format("- {}\n", escaped(line));
  }
  return text;
}

std::string skipped(const Result& result) {
  std::string text;
  for (const Skipped& test : result.skipped) {
    text += fmt::format("- `{}` needs {}\n", test.label(), describe_bytes(test.bytes_needed));
  }
  return text;
}

std::string settings(const Result& result) {
  return fmt::format(
      "| Setting | Value |\n|---|---|\n| Source | {} |\n| Data | {}: {} {} |\n| Battery | {} |\n"
      "| False-alarm rate | at most {} |\n| Seed | {} |\n| Time | {:.2f} s |\n| Assay | {} |\n{}",
      result.subject.source, describe_bytes(result.bytes), grouped(result.count),
      reports::describe_words(result.subject), escaped(result.battery), result.alpha, result.seed,
      result.seconds, result.version, result.replay.empty() ? "" : "\n" + fenced(result.replay));
}

std::string table(const Result& result) {
  if (result.results.empty()) {
    return "";
  }
  std::string text = fmt::format(
      "<details><summary>{} statistics</summary>\n\n"
      "| Test | Statistic | Verdict | p | Value | Data | Blocks |\n|---|---|---|--:|--:|--:|--:|\n",
      result.results.size());
  for (const Outcome& outcome : result.results) {
    text += fmt::format("| `{}` | {}{} | {} | {} | {:.6g} | {} | {} |\n", outcome.label(),
                        outcome.statistic, outcome.attempt > 1 ? ", retried" : "",
                        outcome.verdict == Verdict::fail ? "**fail**" : to_string(outcome.verdict),
                        describe_probability(outcome.log10_p), outcome.value,
                        describe_bytes(outcome.bytes), outcome.blocks);
  }
  return text + "\n</details>\n";
}

std::string first_stages(const Result& result) {
  std::string text;
  for (const Outcome& outcome : result.results) {
    const std::vector<double>& statistics = outcome.first_stage_statistics;
    if (!statistics.empty()) {
      text += fmt::format("{}`{}`\n\n| Block | Statistic | p |\n|--:|--:|--:|\n",
                          text.empty() ? "" : "\n", outcome.label());
    }
    for (std::size_t i = 0; i < statistics.size(); ++i) {
      text += fmt::format("| {} | {:.6g} | {:.4g} |\n", i + 1, statistics[i],
                          outcome.first_stage_p_values.at(i));
    }
  }
  return text;
}

}  // namespace

std::string to_markdown(const Result& result) {
  std::string text = fmt::format("# {}: {}\n\n{}\n", reports::verdict_word(result.verdict),
                                 escaped(result.subject.name), escaped(result.reason));
  const auto section = [&text](std::string_view title, const std::string& body) {
    text += body.empty() ? "" : fmt::format("\n## {}\n\n{}", title, body);
  };
  section("Failures", failures(result));
  section("It would have seen",
          result.passed() ? bullets(reports::headline_sensitivities(result)) : "");
  section("Notes", bullets(result.notes));
  section("Skipped for too little data", skipped(result));
  section("Run", settings(result));
  section("All results", table(result));
  section("First-stage statistics", first_stages(result));
  return text;
}

}  // namespace assay
