// The search for sets of states that a kernel seems never to leave. It only suggests them: the test
// of movement then tries each on fresh chains.
#pragma once

#include <cstdint>
#include <functional>
#include <string>
#include <vector>

#include "tests_battery/mcmc/features.hpp"

namespace assay::mcmc {

/// A set with less of the mass than this is not looked for.
constexpr double least_trapped_mass = 0.005;

struct Barrier {
  /// Whether a state is on the lighter side.
  std::function<bool(Point)> holds{};
  /// If the chains there seemed to stand still: whether a state shows that one has moved after all.
  std::function<bool(Point start, Point state)> stirred{};
  /// "the states with x above 2".
  std::string name{};
  /// The lighter side's share of the starts, and one of those starts.
  double mass = 0;
  State example{};
  /// The starts on that side that lie nearest to the barrier, and so should escape soonest.
  std::vector<State> edge{};
  /// The chains beside it stand still or roam widely, so that short steps do not explain it.
  bool firm = false;
};

/// Runs a chain from each start, and returns the values of a feature that none of them crossed,
/// heaviest first. The barriers refer to the walker and the features.
std::vector<Barrier> uncrossed_values(const Walker& walker, const Features& features,
                                      std::span<const State> starts, std::uint64_t steps,
                                      RandomBits& bits, const Stop& stop);

/// On a discrete space: the states that one chain visits, if it stops finding new ones while it has
/// missed some of the starts.
std::vector<Barrier> closed_orbit(const Walker& walker, std::span<const State> starts,
                                  RandomBits& bits, const Stop& stop);

/// Adds the linear combination of the coordinates that changes least in a few steps, and in few
/// dimensions the quadratic one. If a coordinate moves only by multiples of one length, it adds a
/// wave of that period.
void add_slowest_features(Features& features, const Walker& walker, std::span<const State> starts,
                          RandomBits& bits);

}  // namespace assay::mcmc
