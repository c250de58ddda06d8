// What every human-readable report picks out of a result.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::reports {

struct FailedTest {
  /// Its statistic with the least p-value.
  const Outcome* worst = nullptr;
  /// How many of its statistics failed.
  std::size_t statistics = 0;
};

/// One entry for each test that failed, worst first.
std::vector<FailedTest> failed_tests(const Result& result);

/// The departures that a pass would have seen, from the tests that read most data.
std::vector<std::string> headline_sensitivities(const Result& result);

/// Each test with the most data that one of its settings saw in the main run, most first.
std::vector<std::pair<std::string, std::uint64_t>> data_seen(const Result& result);

/// "PASS", "FAIL" or "INCONCLUSIVE".
std::string verdict_word(Verdict verdict);

/// "64-bit words", with the input type if it was read from outside.
std::string describe_words(const Subject& subject);

}  // namespace assay::reports
