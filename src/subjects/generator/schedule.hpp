// Where in the stream a test's blocks lie. It depends on nothing but the position, so a run that is
// cut short has seen exactly the start of a longer one.
#pragma once

#include <cstdint>
#include <optional>

#include "tests_battery/generator/battery.hpp"
#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// The stream is read in rounds: the first of 4 to 8 KiB, and each later one as long as all before
/// it. Returns the end of the round that holds this bit.
std::uint64_t round_end(std::uint64_t bit, unsigned word_bits);

/// The place of one block.
struct Slot {
  std::uint64_t index = 0;
  std::uint64_t first_bit = 0;
  std::uint64_t values = 0;
  unsigned sieve = 0;
  bool first_stage = false;
};

class Schedule {
 public:
  /// `textbook_values` is the size of each block of a textbook entry.
  Schedule(const Plan& plan, const Battery& battery, const Entry& entry, unsigned word_bits,
           std::uint64_t textbook_values);

  /// Empty once a textbook entry has had its blocks.
  [[nodiscard]] const std::optional<Slot>& current() const { return current_; }

  void advance();

  /// The bits that a block of this many values covers.
  [[nodiscard]] std::uint64_t bits_for(std::uint64_t values) const;

  /// The most values that a block of this many bits holds.
  [[nodiscard]] std::uint64_t values_in(std::uint64_t bits) const;

  /// From the start of one textbook block to the next.
  [[nodiscard]] std::uint64_t textbook_bits() const;

 private:
  [[nodiscard]] std::uint64_t budget_of(std::uint64_t round_bits) const;
  void place(std::uint64_t index, std::uint64_t first_bit);

  Plan plan_;
  unsigned word_bits_;
  double share_;
  std::uint64_t most_blocks_;
  std::uint64_t whole_bits_;
  std::optional<std::uint64_t> taper_bytes_;
  std::uint64_t textbook_values_;
  std::uint64_t textbook_blocks_;
  std::optional<Slot> current_;
  std::uint64_t next_bit_ = 0;
  std::uint64_t next_first_stage_bit_ = 0;
};

}  // namespace assay::generator
