// The exact rank test of a reversible kernel (Besag and Clifford; Gandy and Scott).
//
// An exact draw is put at a uniformly random place of a short chain, and the kernel fills the
// places before and after it. If the kernel is reversible, the chain's law does not depend on that
// place, so the draw's rank in it is uniform when ties are broken at random.
#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests_battery/mcmc/features.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

/// Which states of a chain are ranked.
struct RankLayout {
  /// How many are ranked beside the exact draw, and the steps between them.
  std::uint64_t others;
  std::uint64_t thinning;

  explicit RankLayout(std::uint64_t steps)
      : others(std::min<std::uint64_t>(steps, 15)), thinning(steps / others) {}
};

/// The features of one exact draw, and how many other states lie below and level with each.
class Ranking {
 public:
  Ranking(const Features& features, const Walker& walker)
      : features_(features), walker_(walker), values_(features.size()), places_(features.size()) {}

  void start(Point state);
  void compare(Point other);

  /// With ties broken at random.
  [[nodiscard]] std::uint8_t rank(std::size_t feature, stats::Noise& noise) const;
  /// Twice the rank, with each tie counted as a half.
  [[nodiscard]] std::uint8_t doubled_midrank(std::size_t feature) const {
    return static_cast<std::uint8_t>(2 * places_[feature].below + places_[feature].level);
  }

 private:
  struct Place {
    unsigned below = 0;
    unsigned level = 0;
  };

  const Features& features_;
  const Walker& walker_;
  std::vector<double> values_;
  std::vector<Place> places_;
};

/// How often each rank of one feature was seen.
struct RankCounts {
  std::string name;
  std::vector<std::uint64_t> counts;
};

std::vector<RankCounts> empty_ranks(const Features& features, const RankLayout& layout);

/// The least p-value of an exact fit to the uniform law, times the number of features.
Outcome look_at_ranks(const judge::Test& test, const std::vector<RankCounts>& ranks, double sigmas,
                      stats::Noise noise);

/// Plots a histogram of the ranks that fit worst.
void plot_ranks(const judge::Test& test, const std::vector<RankCounts>& ranks,
                std::string_view title, std::string caption, Result& result);

}  // namespace assay::mcmc
