#include "tests_battery/mcmc/parts.hpp"

namespace assay::mcmc {

std::vector<judge::TestText> test_texts() {
  return {
      {"support", "The kernel reaches states that the target rules out.",
       "Every state must be finite, and the second and last state of each chain must have positive "
       "density. A state that rounding to float32 could have put outside is allowed."},
      {"invariance", "The kernel does not keep its target.",
       "Independent chains start from exact draws. Of those that enter or leave a range of a "
       "feature, the number that enter is binomial with probability 1/2 (net flow). The change in "
       "a "
       "feature's normal score, and in its square, has mean zero, which a betting bound tests "
       "(drift). Both hold at any size, for any kernel that keeps the target, however slow."},
      {"rank", "The kernel is not reversible with respect to its target.",
       "An exact draw is put at a random place of a chain of up to 16 states that runs both ways "
       "from "
       "it. With ties broken at random, its rank in each feature is exactly uniform. The counts "
       "are "
       "fitted exactly, at any size."},
      {"stationary", "On this finite space, the kernel's stationary law is not the target.",
       "The numbers of chains that end in each state are fitted exactly to the multinomial law. "
       "Where the transition matrix can be worked out, the law after one step and, up to 512 "
       "states, the stationary vector must lie within 1e-4 of the target in total variation."},
      {"detailed_balance", "The flows between two states differ, so the kernel is not reversible.",
       "Of the first steps between two states, of those that change a feature, and of those that "
       "turn in the plane of two features, the number in one direction is binomial with "
       "probability 1/2. Where the transition matrix can be worked out, all but 1e-4 of the exact "
       "flow must balance."},
      {"joint", "The kernel does not keep the model's posteriors.",
       "Geweke's chain redraws the data from the model and then moves the parameters, and so keeps "
       "their joint law. Independent chains of 4 such rounds start from that law, and get the "
       "exact statistics of the test invariance, with the log-likelihood among the features."},
      {"sbc", "The kernel's draws are not calibrated against the parameters that made the data.",
       "The true parameters and their log-likelihood are ranked among up to 15 draws of a chain "
       "from the "
       "prior. Running the kernel from the true parameters must not change the law of those ranks, "
       "which is exact whether or not the chain has mixed. A reversible kernel also gets the "
       "exactly uniform ranks of the test rank."},
      {"movement", "The kernel cannot reach all of its target, or is too slow to be of use.",
       "A survey looks for sets that no chain left, and fresh chains are then started in each. The "
       "p-value bounds the chance that they all stay, for any kernel whose correlations at lag n "
       "are at most exp(-n / relaxation). Where the transition matrix can be worked out, its graph "
       "decides. A pass also needs 8 long chains to agree; otherwise the run is inconclusive."}};
}

}  // namespace assay::mcmc
