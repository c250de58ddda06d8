#pragma once

#include <atomic>
#include <cstdint>
#include <filesystem>
#include <functional>
#include <optional>
#include <string>
#include <vector>

#include <string_view>
#include "assay/run/shard.hpp"

namespace assay {

struct Progress {
  std::uint64_t bytes = 0;
  /// Where this attempt ends, if that is known.
  std::optional<std::uint64_t> total_bytes{};
  double seconds = 0;
  /// 1 for the main run; higher while suspects are retried on fresh data.
  int attempt = 1;
  /// For any subject but a generator, these take the place of the bytes: "draws", "paths".
  std::string unit{};
  std::uint64_t count = 0;
  std::optional<std::uint64_t> total_count{};
};

/// What runs, and on how much data.
struct Options {
  /// A built-in battery or the path of a TOML file. If empty, `standard` runs, and an input that
  /// ends before that battery's size may still pass.
  std::string battery{};
  /// Tests by name, or with parameters: "gap", "serial(cells=8,dimension=3)".
  std::vector<std::string> only{};
  /// At most one of these two replaces the battery's size. It is a hard cap.
  std::optional<std::uint64_t> bytes{};
  std::optional<std::uint64_t> count{};
  /// Ends the run early, with a verdict on the data so far.
  std::optional<double> seconds{};
  /// A sound subject fails with at most this probability, over the whole run.
  double alpha = 1e-6;
  /// 0 uses all cores. The result does not depend on it.
  unsigned threads = 0;
  /// Goes on to the end after a failure, to list all that fails.
  bool keep_going = false;
  /// Once true, the run ends as inconclusive, unless it has failed.
  const std::atomic<bool>* interrupt = nullptr;
  /// Called often, on the calling thread.
  std::function<void(const Progress&)> progress{};
  /// Seeds a built-in, a command, or the engine that is handed to a callable. The default is 1.
  std::optional<std::uint64_t> seed{};
  /// The built-in generator that drives a sampler, process, kernel or estimator; xoshiro256pp if
  /// empty.
  std::string generator{};
  /// For a gate, a sweep or calibration: runs only this share of its checks.
  std::optional<Shard> shard{};
  /// For the same: a folder in which each check is saved as it ends, and is found by a later run.
  std::filesystem::path resume{};
  /// Told a line at a time how input was read, and of commands, looks, retries and timings. Several
  /// threads may call it at once. Without it the library is silent.
  std::function<void(std::string_view)> log{};
};

}  // namespace assay
