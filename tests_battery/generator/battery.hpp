// A battery says which tests run, on what share of the stream. docs/batteries.md has the format.
#pragma once

#include <cstdint>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "assay/run/options.hpp"
#include "src/spec/spec.hpp"

namespace assay::generator {

/// The second stage adds up the error of approximate first-stage laws, which limits K.
constexpr std::uint64_t most_replications = 10000;

/// K consecutive blocks of n observations each, from the start of the stream.
struct Textbook {
  std::uint64_t n = 0;
  std::uint64_t replications = 0;
};

struct Entry {
  spec::Spec test;
  /// The part of each round that the test reads.
  double share = 1;
  /// The most blocks in one round; 0 for no limit.
  std::uint64_t blocks = 0;
  std::optional<Textbook> textbook{};
  /// For messages: "line 7 of 'mine.toml'".
  std::string place{};
};

struct Battery {
  std::string name;
  std::string summary;
  /// In bytes. Without one, the run takes what its textbook entries need, or has no end.
  std::optional<std::uint64_t> size;
  bool endless = false;
  /// Of a round up to this many bytes, every test reads all.
  std::uint64_t whole_rounds = 1 << 17;
  /// In rounds beyond this many bytes, a share below 1 falls as the square root of the length.
  std::optional<std::uint64_t> taper;
  std::vector<Entry> entries;
};

struct BuiltInBattery {
  std::string_view name;
  std::string_view text;
};

/// The files of batteries/, compiled in.
std::span<const BuiltInBattery> built_in_batteries();

/// A built-in battery by name, or a TOML file by path. Throws an Error that names the line.
Battery load_battery(const std::string& name);

/// Keeps the entries of the tests named. A test with parameters, or one that the battery lacks, is
/// added to run on the whole stream.
void select_tests(Battery& battery, const std::vector<std::string>& only);

/// Checks the options, and loads the tests that they choose. Throws an Error.
Battery checked_battery(const Options& options);

}  // namespace assay::generator
