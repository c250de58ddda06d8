#include "reports/summary.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

namespace assay::reports {

std::vector<FailedTest> failed_tests(const Result& result) {
  std::vector<const Outcome*> failures;
  for (const Outcome& outcome : result.results) {
    if (outcome.verdict == Verdict::fail) {
      failures.push_back(&outcome);
    }
  }
  std::ranges::sort(failures, {},
                    [](const Outcome* outcome) { return std::pair(outcome->log10_p, outcome); });
  std::vector<FailedTest> tests;
  for (const Outcome* failure : failures) {
    const auto known = std::ranges::find_if(
        tests, [&](const FailedTest& test) { return test.worst->test == failure->test; });
    ++(known != tests.end() ? *known : tests.emplace_back(FailedTest{failure})).statistics;
  }
  return tests;
}

std::vector<std::string> headline_sensitivities(const Result& result) {
  std::vector<const Outcome*> passes;
  for (const Outcome& outcome : result.results) {
    if (!outcome.sensitivity.empty() && outcome.attempt == 1) {
      passes.push_back(&outcome);
    }
  }
  // Sizes that differ by a few words count as equal, which leaves those in the battery's order.
  std::ranges::sort(passes, {}, [&](const Outcome* outcome) {
    const double share = static_cast<double>(outcome->bytes) / static_cast<double>(result.bytes);
    return std::pair(-std::lround(10 * share), outcome);
  });
  std::vector<std::string> tests;
  std::vector<std::string> lines;
  for (const Outcome* outcome : passes) {
    if (lines.size() < 3 && std::ranges::find(tests, outcome->test) == tests.end()) {
      tests.push_back(outcome->test);
      lines.push_back(fmt::format("{} ({})", outcome->sensitivity, outcome->test));
    }
  }
  return lines;
}

std::vector<std::pair<std::string, std::uint64_t>> data_seen(const Result& result) {
  std::map<std::string, std::uint64_t> most;
  for (const Outcome& outcome : result.results) {
    if (outcome.attempt == 1) {
      most[outcome.test] = std::max(most[outcome.test], outcome.bytes);
    }
  }
  std::vector<std::pair<std::string, std::uint64_t>> tests(most.begin(), most.end());
  std::ranges::sort(tests, {},
                    [](const auto& test) { return std::pair(~test.second, test.first); });
  return tests;
}

std::string verdict_word(Verdict verdict) {
  return verdict == Verdict::pass ? "PASS" : verdict == Verdict::fail ? "FAIL" : "INCONCLUSIVE";
}

std::string describe_words(const Subject& subject) {
  const bool outside = subject.source != "built-in" && subject.source != "callable";
  return fmt::format("{}-bit words{}", subject.bits, outside ? ", read as " + subject.input : "");
}

}  // namespace assay::reports
