#pragma once

#include <mutex>

#include "src/stats/worst.hpp"
#include "tests_battery/generator/test.hpp"

namespace assay::generator {

/// The worst case's statistic, with the bound for all of them.
inline Statistic bounded(const stats::Worst<Statistic>& worst) {
  Statistic statistic = *worst;
  statistic.log_p = worst.log_p();
  return statistic;
}

/// The most extreme of many blocks, each with a p-value that is right in the far tail. Threads may
/// share it.
class WorstCase {
 public:
  /// `order` breaks ties, so that it does not matter which thread is first. `describe` gives the
  /// finding, and is called only for a new worst.
  template <class Describe>
  void add(double log_p, double value, std::uint64_t order, Describe describe) {
    const std::lock_guard lock(mutex_);
    worst_.offer(log_p, [&] { return Statistic{"worst block", value, log_p, describe()}; }, order);
  }

  [[nodiscard]] Statistic statistic(std::string sensitivity) const {
    Statistic result = bounded(worst_);
    result.sensitivity = std::move(sensitivity);
    return result;
  }

 private:
  std::mutex mutex_;
  stats::Worst<Statistic> worst_;
};

/// Raises `largest` to `value`, from any thread.
template <class Atomic>
void raise_to(Atomic& largest, std::uint64_t value) {
  for (std::uint64_t old = largest; old < value && !largest.compare_exchange_weak(old, value);) {
  }
}

}  // namespace assay::generator
