// Chains that run off towards overflow, where their traces would only look stuck.
#pragma once

#include <cstdint>
#include <vector>

#include "assay/run/result.hpp"
#include "tests_battery/mcmc/walker.hpp"

namespace assay::mcmc {

/// Follows the largest coordinate of each chain, at steps that lie ever farther apart.
class Divergence {
 public:
  /// Only the first `coordinates` of a state count.
  Divergence(const std::vector<State>& starts, std::size_t coordinates);

  /// A chain's steps must come in order, from 1 on.
  void watch(std::size_t chain, std::uint64_t step, Point state);

  /// Whether some chain went 1e100 times as far out as any start.
  [[nodiscard]] bool seen() const;

  /// Adds a warning and a plot.
  void describe(Result& result) const;

 private:
  [[nodiscard]] double largest(Point state) const;
  [[nodiscard]] bool escaped(const Series& chain) const {
    return !chain.y.empty() && chain.y.back() > limit_;
  }

  std::size_t coordinates_;
  double limit_ = 0;
  std::vector<Series> chains_;
};

}  // namespace assay::mcmc
