#pragma once

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assay/parameter.hpp"
#include "assay/run/plot.hpp"
#include "assay/run/shard.hpp"

namespace assay {

/// The values are the program's exit statuses.
enum class Verdict : std::uint8_t { pass = 0, fail = 1, inconclusive = 3 };

std::string_view to_string(Verdict verdict);

/// The release, such as "0.1.0".
std::string_view version();

/// The `log10_p` of what the law rules out, such as a value outside its support.
inline constexpr double log10_impossible = -1e15;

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
  /// The values that it saw, for any subject but a generator.
  std::uint64_t count = 0;
  /// Its null law holds only in the limit. Otherwise the p-value is exact, or a bound.
  bool asymptotic = false;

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
  /// "generator", "sampler", "process", "mcmc", "estimator" or "gate".
  std::string kind{};
  std::string name{};
  /// "built-in", "file", "pipe", "command", "plug-in" or "callable".
  std::string source{};
  /// How the input was read, and the bits of each word that were tested.
  std::string input{};
  unsigned bits = 0;
  /// What it claims to follow: a law, a target or a true value. Empty for a generator.
  std::string law{};
  /// What `count` counts, such as "draws" or "paths". Empty for a generator's words.
  std::string unit{};
};

/// A number that describes the subject and bears on no verdict, such as an acceptance rate.
struct Figure {
  std::string name{};
  double value = 0;
  /// What the law says that it should be, and the standard error of `value`.
  std::optional<double> expected{};
  std::optional<double> standard_error{};
};

/// One parameter of a set of chains. A figure that is undefined for it is NaN.
struct Diagnostic {
  std::string name{};
  /// All its draws are equal.
  bool constant = false;
  double mean = 0;
  double sd = 0;
  /// Rank-normalised split R-hat, effective sizes, and the Monte Carlo error of the mean.
  double rhat = 0;
  double ess_bulk = 0;
  double ess_tail = 0;
  double mcse_mean = 0;
  /// The classical estimates: Gelman and Rubin's R, and effective sizes by batch means and by
  /// Geyer's initial positive sequence.
  double gelman_rubin = 0;
  double ess_batch_means = 0;
  double ess_geyer = 0;
};

/// Which part of a list of checks a result holds.
struct Share {
  Shard shard{};
  /// The checks in the whole list, and a digest of them and their options.
  std::uint64_t jobs = 0;
  std::string campaign{};
  /// Of a saved job: a digest of the files that it read.
  std::string data{};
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
  /// Rules of thumb that were broken. They have no error rate, and bear on no verdict.
  std::vector<std::string> warnings{};
  /// The slip that would explain a failure, such as a rate taken for a scale; may be empty.
  std::string likely_cause{};
  std::vector<Figure> figures{};
  std::vector<Diagnostic> diagnostics{};
  std::vector<Plot> plots{};
  /// Of a gate or a sweep: the result of each of its checks, whose verdicts make up its own.
  std::vector<Result> checks{};
  /// Of one such check: its name there, and whether it is meant to fail.
  std::string title{};
  bool expect_failure = false;
  /// Of one such check: why it could not run, in which case it is inconclusive.
  std::string error{};
  /// Set if `checks` holds only one shard; `merge` joins the shards.
  std::optional<Share> share{};
  /// The tests, or of a gate the checks, that gave an unusual p-value, short of failing, which no
  /// retry has cleared.
  std::vector<std::string> doubts{};

  [[nodiscard]] bool passed() const { return verdict == Verdict::pass; }

  /// Whether it passed, or failed as it was meant to.
  [[nodiscard]] bool as_expected() const {
    return verdict == (expect_failure ? Verdict::fail : Verdict::pass);
  }
};

}  // namespace assay
