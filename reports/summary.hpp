// What every human-readable report picks out of a result.
#pragma once

#include <string>
#include <utility>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::reports {

struct FailedTest {
  /// Its statistic with the least p-value; for chains, in their worst parameter if it fails there.
  const Outcome* worst = nullptr;
  /// How many of its statistics failed.
  std::size_t statistics = 0;
};

/// One entry for each test that failed, worst first.
std::vector<FailedTest> failed_tests(const Result& result);

/// The departures that a pass would have seen, from the tests that read most data.
std::vector<std::string> headline_sensitivities(const Result& result, std::size_t most = 3);

/// Each test with the most data that one of its settings saw in the main run, most first.
std::vector<std::pair<std::string, std::uint64_t>> data_seen(const Result& result);

/// Its name, or "standard input" for "-".
std::string title_of(const Subject& subject);

/// What it was tested against; empty if its name says that already.
std::string law_of(const Subject& subject);

/// "PASS", "FAIL" or "INCONCLUSIVE".
std::string verdict_word(Verdict verdict);

/// "64-bit words", with the input type if it was read from outside.
std::string describe_words(const Subject& subject);

/// The failing statistic with the least p-value, or else the least of all. Null if there is none.
const Outcome* worst_outcome(const Result& result);

/// The same for each test, in the order in which they ran.
std::vector<const Outcome*> worst_of_each_test(const Result& result);

/// The data that a statistic saw: "4 GiB" of a generator, otherwise "1,000 draws".
std::string describe_data(const Subject& subject, std::uint64_t bytes, std::uint64_t count);

/// "1 check", "2,000 checks".
std::string counted(std::uint64_t count, std::string_view noun);

/// At most `most` of the names, with commas, and how many more there are.
std::string some_of(const std::vector<std::string>& names, std::size_t most);

/// A number to so many significant digits, or "n/a" for NaN.
std::string describe_number(double value, int digits = 6);

/// What can be said of the false-alarm rate: "at most 1e-06", or what the tests must assume.
std::string describe_rate(const Result& result);

/// Which tests are exact and which asymptotic, in a sentence or two. Empty for a generator.
std::string describe_exactness(const Result& result);

/// The parameters that vary. With more than `most`, those with the worst R-hat or effective size.
std::vector<const Diagnostic*> varying_parameters(const Result& result, std::size_t most);

/// "name = value" for each parameter whose draws are all equal.
std::vector<std::string> constant_parameters(const Result& result);

}  // namespace assay::reports
