#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assay/parameter.hpp"

namespace assay {

/// The values are the program's exit statuses.
enum class Verdict : std::uint8_t { pass = 0, fail = 1, inconclusive = 3 };

std::string_view to_string(Verdict verdict);

/// The release, such as "0.1.0".
std::string_view version();

/// One statistic of one test.
struct Outcome {
  std::string test{};
  std::vector<Parameter> parameters{};
  /// Which of the test's statistics: "pooled", "second stage KS", "second stage AD", "worst bit".
  std::string statistic{};
  Verdict verdict = Verdict::pass;
  double value = 0;
  /// Of this statistic alone, and the level below which it fails once alpha is divided.
  double log10_p = 0;
  double log10_threshold = 0;
  /// The stretch of the stream that the test read, and the blocks that it made of it.
  std::uint64_t bytes = 0;
  std::uint64_t blocks = 0;
  /// 1 in the main run; higher in a retry on fresh data.
  int attempt = 1;
  /// What was seen, in words.
  std::string finding{};
  /// What a failure of this test says about the subject.
  std::string meaning{};
  /// A departure that would have failed about half the time; may be empty.
  std::string sensitivity{};
  /// Of a second stage: each block's statistic in the textbook form, and its upper-tail p-value.
  std::vector<double> first_stage_statistics{};
  std::vector<double> first_stage_p_values{};

  /// "gap(low=0,high=0.0625,part=high)".
  [[nodiscard]] std::string label() const;

  friend bool operator==(const Outcome&, const Outcome&) = default;
};

/// A test that had too little data to run.
struct Skipped {
  std::string test{};
  std::vector<Parameter> parameters{};
  std::uint64_t bytes_needed = 0;

  [[nodiscard]] std::string label() const;
};

struct Subject {
  /// What is tested: "generator".
  std::string kind{};
  std::string name{};
  /// "built-in", "file", "pipe", "command" or "callable".
  std::string source{};
  /// How the input was read, and the bits of each word that were tested.
  std::string input{};
  unsigned bits = 0;
};

struct Result {
  Verdict verdict = Verdict::inconclusive;
  /// Why, in a sentence.
  std::string reason{};
  double alpha = 0;
  Subject subject{};
  std::uint64_t seed = 0;
  std::string version{};
  /// A shell command that repeats the run; empty for a callable.
  std::string replay{};
  std::string battery{};
  /// All that was read, retries included.
  std::uint64_t bytes = 0;
  std::uint64_t count = 0;
  double seconds = 0;
  std::vector<Outcome> results{};
  std::vector<Skipped> skipped{};
  std::vector<std::string> notes{};

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }
};

}  // namespace assay
