// Tests of detailed balance, and of the law of single states.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "src/laws/targets/finite_space.hpp"
#include "tests_battery/mcmc/features.hpp"

namespace assay::mcmc {

/// Under detailed balance, the first step of a chain from an exact draw is as likely to go from a
/// to b as from b to a.
class PairCounts {
 public:
  void add(Point from, Point to);
  void look(stats::Noise noise, std::vector<Outcome>& outcomes) const;

 private:
  struct Pair {
    std::array<State, 2> states;
    /// The steps that began at each of the two.
    std::array<double, 2> steps{};
  };

  std::map<std::pair<std::uint64_t, std::uint64_t>, Pair> pairs_;
};

/// Under detailed balance, a first step is as likely to raise a feature as to lower it, and to turn
/// one way as the other in the plane of two features.
class Turns {
 public:
  explicit Turns(const Features& features) : features_(features), counts_(2 * features.size()) {}

  /// The features of the two states, each as any fixed function that is about 0 at its median.
  void add(Point from, Point to);
  [[nodiscard]] Outcome look() const;

 private:
  const Features& features_;
  /// For each feature its rises and falls, and then its turns with the feature after it.
  std::vector<std::array<double, 2>> counts_;
};

/// The exact fit of the numbers of chains that ended in each state.
Outcome look_at_ends(const targets::FiniteSpace& space, const std::vector<std::uint64_t>& counts,
                     stats::Noise noise);

}  // namespace assay::mcmc
