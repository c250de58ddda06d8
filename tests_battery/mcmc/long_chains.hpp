#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests_battery/mcmc/divergence.hpp"
#include "tests_battery/mcmc/features.hpp"

namespace assay::mcmc {

/// A few chains from dispersed starts, run until they agree on every feature. Their agreement is a
/// rule of thumb: it can withhold a pass, but never fails a kernel.
class LongChains {
 public:
  static constexpr std::size_t count = 8;

  /// Runs ever longer stretches, until the last one agrees or the next would pass `most_steps` in
  /// all.
  LongChains(const Walker& walker, const Features& features, std::vector<State> starts,
             std::uint64_t most_steps, RandomBits& bits, const Stop& stop);

  /// How they still disagree, as a clause; empty if they agree.
  [[nodiscard]] const std::string& disagreement() const { return disagreement_; }

  /// The steps that each has taken.
  [[nodiscard]] std::uint64_t steps() const { return steps_; }

  /// Adds the diagnostics of the coordinates, and plots of the slowest; or says that they diverged.
  void describe(Result& result) const;

 private:
  static constexpr std::size_t kept = 512;

  bool run(const Walker& walker, std::vector<State>& states, RandomBits& bits, const Stop& stop);
  void compare();
  void add_plots(std::size_t feature, Result& result) const;

  const Features& features_;
  Divergence divergence_;
  /// For each feature, the kept draws of one chain after another.
  std::vector<std::vector<double>> draws_;
  std::uint64_t thinning_ = 1;
  std::uint64_t steps_ = 0;
  std::string disagreement_;
};

}  // namespace assay::mcmc
