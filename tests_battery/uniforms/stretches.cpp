#include "tests_battery/uniforms/stretches.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <optional>

#include <numbers>
#include "src/judge/trial.hpp"
#include "src/stats/noise.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"

namespace assay::uniforms {

std::uint64_t hash_of(std::int64_t key) {
  return mix(static_cast<std::uint64_t>(key) + golden_gamma);
}

Stretches::Stretches(std::size_t length)
    : length_(length), limit_(low_mask(64) / divide_up(length, 8)) {}

void Stretches::add(std::span<const std::int64_t> keys) {
  constexpr std::size_t capacity = 1 << 14;
  const auto shift = static_cast<unsigned>(divide_up(64, length_));
  const std::size_t held = recent_.size();
  recent_.insert(recent_.end(), keys.begin(), keys.end());
  std::uint64_t rolling = rolling_;
  for (std::size_t i = 0; i < keys.size(); ++i) {
    rolling = (rolling << shift) + hash_of(keys[i]);
    if (rolling < limit_ && held + i + 1 >= length_) {
      std::uint64_t whole = 0;
      for (const std::int64_t key : std::span(recent_).subspan(held + i + 1 - length_, length_)) {
        whole = mix(whole + static_cast<std::uint64_t>(key)) + golden_gamma;
      }
      anchors_.push_back({rolling, whole, count_ + i + 2 - length_});
      while (anchors_.size() > capacity) {
        limit_ /= 2;
        std::erase_if(anchors_, [this](const Anchor& anchor) { return anchor[0] >= limit_; });
      }
    }
  }
  rolling_ = rolling;
  count_ += keys.size();
  recent_.erase(recent_.begin(),
                recent_.end() - static_cast<std::ptrdiff_t>(std::min(recent_.size(), length_)));
}

// Any two stretches, overlapping or not, are equal with probability at most heaviest^length.
Outcome Stretches::look(const judge::Test& test, double heaviest) const {
  std::ranges::sort(anchors_);
  std::optional<std::pair<std::uint64_t, std::uint64_t>> earliest;
  for (std::size_t i = 1; i < anchors_.size(); ++i) {
    const Anchor& first = anchors_[i - 1];
    const Anchor& second = anchors_[i];
    if (first[0] == second[0] && first[1] == second[1] &&
        (!earliest || second[2] < earliest->second)) {
      earliest = {first[2], second[2]};
    }
  }
  if (!earliest) {
    return test.outcome("stretches", 0, 0,
                        fmt::format("no stretch of {} draws was seen twice", length_));
  }
  const double log_any = 2 * std::log(static_cast<double>(count_)) +
                         std::max(static_cast<double>(length_) * std::log(heaviest), -80.0);
  return test.outcome(
      "stretches", 1, std::min(log_any, 0.0),
      fmt::format("the {} draws from number {} on come again {} draws later", length_,
                  grouped(earliest->first), grouped(earliest->second - earliest->first)));
}

void StretchesOfAnyLaw::add(std::span<const std::int64_t> keys) {
  for (Stretches& stretches : stretches_) {
    stretches.add(keys);
  }
  for (const std::int64_t key : keys) {
    ++buckets_[hash_of(key) >> 52];
  }
  count_ += keys.size();
}

// Two stretches are dealt from the sample without replacement, so each of their draws is one of
// more than count - 2 length that are left.
Outcome StretchesOfAnyLaw::look(const judge::Test& test) const {
  const auto commonest = static_cast<double>(std::ranges::max(buckets_));
  stats::Worst<Outcome> worst;
  for (const Stretches& stretches : stretches_) {
    const double left = static_cast<double>(count_) - 2 * static_cast<double>(stretches.length());
    const Outcome outcome = left > commonest ? stretches.look(test, commonest / left) : Outcome{};
    worst.offer(outcome.log10_p * std::numbers::ln10, outcome);
  }
  return worst.log_p() < 0
             ? test.outcome("stretches", 1, worst.log_p(), worst->finding)
             : test.outcome("stretches", 0, 0,
                            "no stretch of draws came again that chance cannot explain");
}

}  // namespace assay::uniforms
