#include "src/subjects/generator/schedule.hpp"

#include <algorithm>
#include <cmath>

namespace assay::generator {
namespace {

// The second stage takes about this many blocks from each round, which spreads it over the whole
// stream and keeps K small enough for every first-stage law.
constexpr std::uint64_t first_stages_per_round = 8;

}  // namespace

std::uint64_t round_end(std::uint64_t bit, unsigned word_bits) {
  return word_bits * std::bit_ceil(std::max(bit / word_bits + 1, divide_up(1 << 15, word_bits)));
}

Schedule::Schedule(const Plan& plan, const Battery& battery, const Entry& entry, unsigned word_bits,
                   std::uint64_t textbook_values)
    : plan_(plan),
      word_bits_(word_bits),
      share_(entry.share),
      most_blocks_(entry.blocks),
      whole_bits_(8 * battery.whole_rounds),
      taper_bytes_(battery.taper),
      textbook_values_(textbook_values),
      textbook_blocks_(entry.textbook ? entry.textbook->replications : 0) {
  place(0, 0);
}

std::uint64_t Schedule::bits_for(std::uint64_t values) const {
  const Sampling& s = plan_.sampling;
  return (values - 1) * s.advance + s.offset + s.extent();
}

std::uint64_t Schedule::textbook_bits() const {
  return round_up(std::max(bits_for(textbook_values_), textbook_values_ * plan_.sampling.advance),
                  word_bits_);
}

std::uint64_t Schedule::values_in(std::uint64_t bits) const {
  return bits < bits_for(1) ? 0 : (bits - bits_for(1)) / plan_.sampling.advance + 1;
}

std::uint64_t Schedule::budget_of(std::uint64_t round_bits) const {
  const auto length = static_cast<double>(round_bits);
  double share = share_;
  if (taper_bytes_ && share < 1) {
    share *= std::min(1.0, std::sqrt(8 * static_cast<double>(*taper_bytes_) / length));
  }
  return std::min(round_bits, std::max(whole_bits_, static_cast<std::uint64_t>(share * length)));
}

void Schedule::advance() {
  if (current_) {
    place(current_->index + 1, next_bit_);
  }
}

void Schedule::place(std::uint64_t index, std::uint64_t first_bit) {
  Slot slot{
      .index = index, .first_bit = first_bit, .values = textbook_values_, .first_stage = true};
  if (textbook_blocks_ > 0) {
    current_ = index < textbook_blocks_ ? std::optional(slot) : std::nullopt;
    next_bit_ = first_bit + textbook_bits();
    return;
  }
  const std::uint64_t end = round_end(first_bit, word_bits_);
  const std::uint64_t length = end == round_end(0, word_bits_) ? end : end / 2;
  std::uint64_t budget = budget_of(length);
  slot.values = std::clamp(values_in(std::min(budget, end - first_bit)), plan_.least, plan_.most);
  if (plan_.sieve_to > 0) {
    // Scanning is so much cheaper than sorting that even a block which would fit is thinned.
    const auto balanced =
        std::max(static_cast<std::uint64_t>(64 * std::sqrt(slot.values)), slot.values / 128);
    slot.sieve =
        std::min(bits_needed(divide_up(slot.values, std::min(plan_.sieve_to, balanced)) - 1),
                 plan_.most_sieve());
  }
  slot.first_stage = first_bit >= next_first_stage_bit_;
  if (slot.first_stage) {
    next_first_stage_bit_ = round_up(first_bit + 1, length / first_stages_per_round);
  }
  current_ = slot;

  // Blocks start at multiples of 64 words, and are spread over the round to use up the budget.
  const std::uint64_t grain = std::uint64_t{64} * word_bits_;
  const std::uint64_t covered = round_up(bits_for(slot.values), grain);
  if (most_blocks_ > 0) {
    budget = low_half(std::min<Uint128>(budget, Uint128{most_blocks_} * covered));
  }
  next_bit_ = first_bit + round_up(low_half(Uint128{covered} * length / budget), grain);
  // Near the end of a round, the next block waits for the next round rather than straddle both.
  if (covered <= budget && (next_bit_ > end || (budget < length && next_bit_ + covered > end))) {
    next_bit_ = std::max(end, first_bit + covered);
  }
}

}  // namespace assay::generator
