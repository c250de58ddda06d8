#pragma once

#include <cstdint>
#include <mutex>
#include <string_view>

#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// Pools counts of rare events whose variance is at most their mean, against the Poisson law with
/// the same mean. That law's tails are the wider, so the p-value is conservative.
class EventPool {
 public:
  void add(std::uint64_t count, double mean);

  /// `events` is their name in the plural.
  [[nodiscard]] Statistic statistic(const Look& look, std::string_view events) const;

 private:
  std::mutex mutex_;
  std::uint64_t count_ = 0;
  /// In units of 2^-80: whole numbers add up alike in any order.
  Uint128 mean_ = 0;
};

}  // namespace assay::generator
