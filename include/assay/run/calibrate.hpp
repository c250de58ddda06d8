#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

struct CalibrationOptions {
  /// The battery and the size of each run, as for a test. `alpha` is the chance that calibration
  /// fails when all null laws are right. `progress` counts the data of all runs.
  Options run{.battery = "quick"};
  std::uint64_t seeds = 100;
  std::uint64_t first_seed = 1;
  /// Multiplies the spread of every null law, in normal scores. Anything but 1 is a wrong law,
  /// which shows what this many seeds can detect.
  double scale = 1;
  /// Each first stage is also tried on up to this many blocks of its least size. That is where
  /// approximations are worst, and 100,000 values show a scale that is off by 2%.
  std::uint64_t small_blocks = 100000;
  /// If given, the checks of this gate file, of any kind, run at each seed in place of a battery.
  /// They keep their own sizes unless `run` has a `count`.
  std::filesystem::path gate{};
};

/// The p-values of one statistic over all seeds.
struct Calibration {
  /// The test with its parameters, and "first stage" or the name of a statistic.
  std::string test{};
  std::string statistic{};
  std::uint64_t count = 0;
  /// First-stage p-values must be uniform. The others, on which verdicts rest, may be conservative,
  /// and must only not be small too often.
  bool uniform = false;
  /// The root mean square of the normal scores, which is 1 for uniform p-values; else 0.
  double spread = 0;
  /// The share of p-values at or below 0.01.
  double share_below_one_percent = 0;
  /// Of the worst check on them, adjusted for the others on them.
  double log10_p = 0;
  Verdict verdict = Verdict::pass;
  /// Of a gate's check, `test` is its name and `statistic` one of its tests. A further row counts
  /// its verdicts: "verdict", at an alpha of 0.05; or, if it is meant to fail, "power", at 1e-6.
  std::uint64_t failures = 0;
  std::uint64_t inconclusive = 0;
};

struct CalibrationResult {
  Verdict verdict = Verdict::inconclusive;
  std::string reason{};
  /// The runs that finished, and their size.
  std::uint64_t seeds = 0;
  std::uint64_t bytes_each = 0;
  /// A row for each statistic.
  std::vector<Calibration> rows{};
};

/// Tests the tests: runs a battery on ChaCha20 at many seeds, read as 32- and 64-bit words in turn,
/// and checks every statistic's p-values, in the bulk and in the tail.
CalibrationResult calibrate(const CalibrationOptions& options = {});

}  // namespace assay
