// One test of a battery at work on one stream.
#pragma once

#include <map>
#include <memory>
#include <mutex>
#include <vector>

#include "assay/run/result.hpp"
#include "src/subjects/generator/schedule.hpp"
#include "tests_battery/generator/battery.hpp"
#include "tests_battery/generator/test.hpp"

namespace assay::generator {

class Instance {
 public:
  /// Throws an Error that names the entry's place, for bad parameters.
  Instance(const Battery& battery, const Entry& entry, unsigned word_bits);

  [[nodiscard]] const Entry& entry() const { return entry_; }
  [[nodiscard]] const Plan& plan() const { return plan_; }
  [[nodiscard]] const std::vector<Parameter>& parameters() const { return parameters_; }
  [[nodiscard]] std::string label() const {
    return spec::format_spec(entry_.test.name(), parameters_);
  }
  Schedule& schedule() { return schedule_; }
  [[nodiscard]] const Test& test() const { return *test_; }
  [[nodiscard]] std::uint64_t blocks() const { return blocks_; }
  /// The observations in its least block.
  [[nodiscard]] std::uint64_t least_observations() const {
    return test_->observations_in(plan_.least);
  }
  /// By the index of the block.
  [[nodiscard]] const std::map<std::uint64_t, FirstStage>& first_stage() const {
    return first_stage_;
  }

  /// Whether the other is the same test on the same bits, as the high and low parts may be.
  [[nodiscard]] bool duplicates(const Instance& other) const;

  /// The bits of the stream without which it gives no result.
  [[nodiscard]] std::uint64_t bits_needed_to_run() const;

  /// The most values that one block holds in memory.
  [[nodiscard]] std::uint64_t largest_block() const {
    return entry_.textbook      ? textbook_values_
           : plan_.sieve_to > 0 ? 2 * plan_.sieve_to
                                : plan_.most;
  }

  /// Measures one block. `scanned` counts its values before any sieve. Thread-safe.
  void measure(const Slot& slot, std::span<std::uint64_t> values, std::uint64_t scanned);

  /// The statistics of all blocks so far, still without a verdict; none before the first
  /// block, or before the last block of a textbook entry.
  const std::vector<Outcome>& outcomes(double sigmas, unsigned stored_bits);

  /// Makes the next call of `outcomes` work them out anew.
  void forget_outcomes() { outcomes_.clear(); }

 private:
  void add_second_stage(const Outcome& common);

  Entry entry_;
  std::vector<Parameter> parameters_;
  TestPointer test_;
  Plan plan_;
  std::uint64_t textbook_values_;
  Schedule schedule_;
  unsigned word_bits_;

  std::mutex mutex_;
  std::map<std::uint64_t, FirstStage> first_stage_;
  std::uint64_t blocks_ = 0;
  std::uint64_t values_ = 0;
  std::uint64_t end_bit_ = 0;
  std::uint64_t salt_ = 0;
  std::vector<Outcome> outcomes_;
};

using Instances = std::vector<std::unique_ptr<Instance>>;

/// One for each entry, without duplicates.
Instances make_instances(const Battery& battery, unsigned word_bits);

/// The words that the textbook entries need; 0 if there are none.
std::uint64_t textbook_words(const Instances& instances, unsigned word_bits);

}  // namespace assay::generator
