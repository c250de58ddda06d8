#include "src/subjects/generator/instance.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/stats/second_stage.hpp"
#include "src/support/text.hpp"
#include "tests_battery/generator/table.hpp"

namespace assay::generator {
namespace {

constexpr std::uint64_t most_buffered_bytes = std::uint64_t{4} << 30;

double to_log10(double log_p) { return std::clamp(log_p / std::numbers::ln10, -1e15, 0.0) + 0.0; }

TestPointer build(const Entry& entry, unsigned word_bits, std::vector<Parameter>& parameters) {
  spec::Spec spec = entry.test;
  try {
    TestPointer test = make_test(spec, word_bits);
    parameters = spec.in_force();
    return test;
  } catch (const Error& error) {
    throw Error(
        fmt::format("{}: {}", spec.place().empty() ? entry.place : spec.place(), error.what()));
  }
}

std::uint64_t textbook_values(const Entry& entry, const Test& test) {
  if (!entry.textbook) {
    return 0;
  }
  const Plan plan = test.plan();
  const std::uint64_t values = test.values_for(entry.textbook->n);
  if (values < plan.least || values > plan.limit) {
    throw Error(fmt::format("{}: {}: with these parameters n must be from {} to {}, not {}",
                            entry.place, entry.test.name(), test.observations_in(plan.least),
                            test.observations_in(plan.limit), entry.textbook->n));
  }
  return values;
}

}  // namespace

Instance::Instance(const Battery& battery, const Entry& entry, unsigned word_bits)
    : entry_(entry),
      test_(build(entry, word_bits, parameters_)),
      plan_(test_->plan()),
      textbook_values_(textbook_values(entry, *test_)),
      schedule_(plan_, battery, entry, word_bits, textbook_values_),
      word_bits_(word_bits) {
  if (entry.textbook) {
    std::erase_if(parameters_, [](const Parameter& p) { return p.name == "points"; });
    parameters_.push_back({"n", static_cast<std::int64_t>(entry.textbook->n)});
    parameters_.push_back({"K", static_cast<std::int64_t>(entry.textbook->replications)});
  }
}

bool Instance::duplicates(const Instance& other) const {
  const auto alike = [](const Parameter& a, const Parameter& b) {
    return a == b || (a.name == "part" && b.name == "part");
  };
  return entry_.test.name() == other.entry_.test.name() && entry_.share == other.entry_.share &&
         entry_.blocks == other.entry_.blocks && plan_.sampling == other.plan_.sampling &&
         std::ranges::equal(parameters_, other.parameters_, alike);
}

std::uint64_t Instance::bits_needed_to_run() const {
  return entry_.textbook ? entry_.textbook->replications * schedule_.textbook_bits()
                         : schedule_.bits_for(plan_.least);
}

void Instance::measure(const Slot& slot, std::span<std::uint64_t> values, std::uint64_t scanned) {
  // The noise is keyed by the data, so that it is fresh for each stream and yet the same bytes give
  // the same result. Sieved values come in no order, and a sum does not depend on theirs.
  std::uint64_t key = mix(slot.first_bit);
  const std::size_t keyed =
      plan_.sieve_to > 0 ? values.size() : std::min<std::size_t>(values.size(), 128);
  for (const std::uint64_t value : values.first(keyed)) {
    key = plan_.sieve_to > 0 ? key + value : mix(key + value);
  }
  Block block{values, slot.index, slot.first_bit, slot.sieve, slot.first_stage, stats::Noise(key)};
  const std::optional<FirstStage> result = test_->measure(block);
  const std::lock_guard lock(mutex_);
  ++blocks_;
  values_ += scanned;
  end_bit_ = std::max(end_bit_, slot.first_bit + round_up(schedule_.bits_for(scanned), word_bits_));
  salt_ += key;
  outcomes_.clear();
  if (result && slot.first_stage) {
    first_stage_.emplace(slot.index, *result);
  }
}

const std::vector<Outcome>& Instance::outcomes(double sigmas, unsigned stored_bits) {
  if (!outcomes_.empty() || blocks_ < (entry_.textbook ? entry_.textbook->replications : 1)) {
    return outcomes_;
  }
  const Uint128 words = Uint128{values_} * plan_.sampling.advance / word_bits_;
  const Outcome common{.test = entry_.test.name(),
                       .parameters = parameters_,
                       .bytes = std::min(low_half(words * stored_bits / 8),
                                         divide_up(end_bit_, word_bits_) * stored_bits / 8),
                       .blocks = blocks_,
                       .meaning = std::string(definition_of(entry_.test.name()).meaning)};
  Look look{stats::Noise(~salt_), sigmas};
  for (Statistic& statistic : test_->pooled(look)) {
    Outcome& outcome = outcomes_.emplace_back(common);
    outcome.statistic = std::move(statistic.name);
    outcome.value = statistic.value;
    outcome.log10_p = to_log10(statistic.log_p);
    outcome.finding = std::move(statistic.finding);
    outcome.sensitivity = std::move(statistic.sensitivity);
  }
  if (first_stage_.size() >= (entry_.textbook ? 1 : stats::least_second_stage)) {
    add_second_stage(common);
  }
  return outcomes_;
}

void Instance::add_second_stage(const Outcome& common) {
  Outcome distance = common;
  std::vector<stats::Tails> tails;
  for (const auto& [index, block] : first_stage_) {
    tails.push_back(block.tails);
    distance.first_stage_p_values.push_back(std::exp(block.tails.log_upper));
    if (entry_.textbook) {
      distance.first_stage_statistics.push_back(block.statistic);
    }
  }
  const stats::SecondStage stage = stats::second_stage(tails);
  distance.statistic = "second stage KS";
  distance.value = stage.distance;
  distance.log10_p = to_log10(stage.distance_tails.log_two_sided());
  distance.finding = fmt::format("the p-values of {} blocks are {}: D = {:.4g}", tails.size(),
                                 stage.distance_tails.log_lower < stage.distance_tails.log_upper
                                     ? "too evenly spread"
                                     : "uneven",
                                 stage.distance);
  outcomes_.push_back(std::move(distance));
  if (tails.size() >= stats::least_second_stage) {
    Outcome& squares = outcomes_.emplace_back(common);
    squares.statistic = "second stage AD";
    squares.value = stage.anderson_darling;
    squares.log10_p = to_log10(stage.anderson_darling_log_p);
    squares.finding = fmt::format("the p-values of {} blocks crowd towards 0 or 1: A² = {:.4g}",
                                  tails.size(), stage.anderson_darling);
  }
}

Instances make_instances(const Battery& battery, unsigned word_bits) {
  Instances instances;
  std::uint64_t buffered = 0;
  for (const Entry& entry : battery.entries) {
    auto instance = std::make_unique<Instance>(battery, entry, word_bits);
    if (std::ranges::none_of(instances,
                             [&](const auto& old) { return old->duplicates(*instance); })) {
      buffered += 8 * instance->largest_block();
      if (buffered > most_buffered_bytes) {
        throw Error(fmt::format("{}: the battery's blocks need more than {} of memory", entry.place,
                                describe_bytes(most_buffered_bytes)));
      }
      instances.push_back(std::move(instance));
    }
  }
  return instances;
}

std::uint64_t textbook_words(const Instances& instances, unsigned word_bits) {
  std::uint64_t words = 0;
  for (const auto& instance : instances) {
    if (instance->entry().textbook) {
      words = std::max(words, divide_up(instance->bits_needed_to_run(), word_bits));
    }
  }
  return words;
}

}  // namespace assay::generator
