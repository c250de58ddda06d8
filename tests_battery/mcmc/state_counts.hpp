// Tests on single states, for discrete spaces.
#pragma once

#include <array>
#include <cstdint>
#include <map>
#include <utility>
#include <vector>

#include "src/laws/targets/finite_space.hpp"
#include "tests_battery/mcmc/walker.hpp"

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

/// The exact fit of the numbers of chains that ended in each state.
Outcome look_at_ends(const targets::FiniteSpace& space, const std::vector<std::uint64_t>& counts,
                     stats::Noise noise);

}  // namespace assay::mcmc
