#pragma once

#include <mutex>
#include <tuple>

#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// The most extreme of many trials, each with a p-value that is right in the far tail.
class WorstCase {
 public:
  /// `describe` gives the finding, and is called only for a new worst.
  template <class Describe>
  void add(double log_p, double value, std::uint64_t order, Describe describe) {
    const std::lock_guard lock(mutex_);
    if (trials_++ == 0 || std::tie(log_p, order) < std::tie(worst_.log_p, order_)) {
      worst_ = {"worst block", value, log_p, describe()};
      order_ = order;
    }
  }

  [[nodiscard]] Statistic statistic(std::string sensitivity) const {
    Statistic result = worst_;
    result.log_p = stats::log_bonferroni(result.log_p, static_cast<double>(trials_));
    result.sensitivity = std::move(sensitivity);
    return result;
  }

 private:
  std::mutex mutex_;
  std::uint64_t trials_ = 0;
  Statistic worst_;
  /// Breaks ties, so that the order in which threads finish does not matter.
  std::uint64_t order_ = 0;
};

/// Raises `largest` to `value`, from any thread.
template <class Atomic>
void raise_to(Atomic& largest, std::uint64_t value) {
  for (std::uint64_t old = largest; old < value && !largest.compare_exchange_weak(old, value);) {
  }
}

}  // namespace assay::generator
