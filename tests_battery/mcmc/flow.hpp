// The exact test of invariance.
//
// If a chain's first and later state have one law, then for any set the chain is as likely to enter
// it as to leave it, whether the kernel is reversible or not and however slowly it moves. So of the
// independent chains that cross, the number that enter is binomial with probability 1/2. Likewise
// the change in any score has mean zero.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <vector>

#include "assay/run/result.hpp"
#include "tests_battery/mcmc/features.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

/// How many chains went from each class of one feature to each other.
struct Flow {
  std::string name;
  Classes classes;
  std::array<std::array<std::uint64_t, Classes::most>, Classes::most> counts{};
};

/// Appends the statistics "net flow" and "drift", each the least p-value of all the flows times
/// their number. `when` ends their names, as in "after 1 step".
void look_at_flows(const judge::Test& test, const std::vector<Flow>& flows, const std::string& when,
                   double sigmas, std::vector<Outcome>& outcomes);

/// Plots the net flow into each class of the feature that balances worst, in standard deviations.
void plot_flow(const judge::Test& test, const std::vector<Flow>& flows, const std::string& when,
               Result& result);

/// "after 1 step" or "after 30 steps".
std::string after_steps(std::uint64_t steps, std::string_view unit = "step");

}  // namespace assay::mcmc
