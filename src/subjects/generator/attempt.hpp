// One pass of a battery over fresh data, with a look after every round.
#pragma once

#include <cstdint>
#include <functional>
#include <map>
#include <string>

#include "src/input/words/stream.hpp"
#include "src/judge/verdict_rule.hpp"
#include "src/subjects/generator/instance.hpp"
#include "src/support/workers.hpp"

namespace assay::generator {

struct AttemptSettings {
  int number = 1;
  judge::VerdictRule rule{0};
  /// In words.
  std::uint64_t limit = 0;
  /// More data may be read after the limit.
  bool can_retry = false;
  bool keep_going = false;
  /// Told the words read so far.
  std::function<void(std::uint64_t)> progress{};
};

enum class Ending : std::uint8_t { limit, failure, end_of_input, time, interrupt };

/// What one look saw.
struct LookRecord {
  std::uint64_t words = 0;
  double statistics = 0;
  double log10_threshold = 0;
  /// By the name of the test.
  std::map<std::string, double> least_log10_p{};
};

struct Attempt {
  Ending ending = Ending::limit;
  std::uint64_t words = 0;
  bool failed = false;
  std::vector<Outcome> outcomes{};
  /// The instances with a statistic that is unusual, but does not fail.
  std::vector<const Instance*> suspects{};
  /// The instances that gave no statistic.
  std::vector<const Instance*> starved{};
  /// For plots: the looks that had a statistic, the least log10 p of each instance (1 if it has
  /// none), and the start of the packed stream.
  std::vector<LookRecord> looks{};
  std::vector<double> least_log10_p{};
  std::vector<std::uint64_t> opening{};
};

Attempt run_attempt(input::WordReader& reader, const Instances& instances, Workers& workers,
                    const AttemptSettings& settings);

}  // namespace assay::generator
