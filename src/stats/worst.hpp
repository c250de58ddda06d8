#pragma once

#include <cstdint>
#include <tuple>
#include <type_traits>
#include <utility>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// The case with the least p-value among many, and Bonferroni's bound for it: the least of K
/// p-values is at most x with probability at most K x, under any dependence.
template <class Case>
class Worst {
 public:
  /// `made` is the case, or a function that makes it and is called only for a new worst. Among
  /// equal p-values the least `order` wins, and then the first.
  template <class Made = Case>
  void offer(double log_p, Made made, std::uint64_t order = 0) {
    if (count_++ > 0 && !(std::tie(log_p, order) < std::tie(least_, order_))) {
      return;
    }
    std::tie(least_, order_) = std::pair(log_p, order);
    if constexpr (std::is_invocable_v<Made>) {
      case_ = made();
    } else {
      case_ = std::move(made);
    }
  }

  [[nodiscard]] double count() const { return count_; }

  /// Each case may stand for several tries, such as the two sides of a one-sided p-value.
  [[nodiscard]] double log_p(double tries_each = 1) const {
    return count_ == 0 ? 0 : log_bonferroni(least_, tries_each * count_);
  }

  /// Of the worst case alone.
  [[nodiscard]] double own_log_p() const { return least_; }

  const Case& operator*() const { return case_; }
  const Case* operator->() const { return &case_; }

 private:
  double count_ = 0;
  double least_ = 0;
  std::uint64_t order_ = 0;
  Case case_{};
};

}  // namespace assay::stats
