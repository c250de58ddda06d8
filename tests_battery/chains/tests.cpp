#include "tests_battery/chains/tests.hpp"

namespace assay::chains {

std::vector<judge::TestText> test_texts() {
  return {
      {"agreement", "The chains do not follow one law, so at least one has not converged.",
       "Each chain's mean against that of the others, for the draws, their ranks and the ranks of "
       "their distances from the median. Errors come from each chain's own effective size. "
       "Student's t, with degrees of freedom that allow for the error of that size; asymptotic."},
      {"drift", "A chain changes as it goes on, so it has not reached a stationary law.",
       "The slope of each chain, and its second half against its first, for the same three series "
       "as agreement, and both again over all chains. Errors come from what the line or the two "
       "means leave over. Student's t; asymptotic."},
      {"stuck", "A chain never leaves a value that the others do not keep to.",
       "The chance that a chain holds one value throughout, if holds are exponential with the mean "
       "that the moving chains show. If no chain moves, a working one is taken to move at least "
       "once in 100 draws. Asymptotic."},
      {"separation", "Some chains lie too far from the others for any one law to hold both.",
       "The widest gap between the chains' means, against the standard deviation of one draw, "
       "which "
       "bounds the error of a mean however slow the chain. That is taken from the side that mixes "
       "better, and raised up to 32 times if it has under 100 effective draws. Student's t, with "
       "at "
       "most 8 degrees of freedom and fewer for heavy tails; asymptotic."},
      {"support", "A draw is a value that the law rules out.",
       "Each draw must be finite, lie within the law's range up to its rounding, and be whole if "
       "the law is on the integers. Exact."},
      {"extremes", "A draw lies farther out than the law allows in so many draws.",
       "2 N times the law's tail beyond the most extreme of N draws, up to its rounding. Exact "
       "under "
       "any autocorrelation, once the warm-up is left out."},
      {"mean", "The draws lie too high or too low.",
       "The mean of the draws' normal scores under the law, or among the reference draws, cut off "
       "at 2. Its error allows for autocorrelation. Student's t, with at most 48 and at most a "
       "quarter of the "
       "effective size as its degrees of freedom; asymptotic. It needs 100 effective draws."},
      {"variance", "The draws lie too far from the centre, or too close to it.",
       "As the test of the mean, for the squares of the normal scores."},
      {"quantiles", "A quantile of the draws is misplaced.",
       "As the test of the mean, for the shares of draws below the 5%, 25%, 50%, 75% and 95% "
       "quantiles, with Bonferroni's bound."},
      {"tails", "Too many or too few draws lie far out.",
       "As the test of quantiles, for tails of 2%, 1%, 0.3% and so on down to 0.001% on each side, "
       "as far as 10 effective draws are to be expected in them."},
      {"atoms", "A chain keeps coming back to one value, as after a reset or at a clamp.",
       "As the test of quantiles, for the share of draws at the commonest value, against the law's "
       "mass between the neighbouring draws, times the number of different values. It applies to a "
       "law on the reals."}};
}

}  // namespace assay::chains
