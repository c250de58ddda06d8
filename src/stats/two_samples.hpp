// Exact laws of counts in one sample, given a reference sample of the same law.
#pragma once

#include "src/stats/tails.hpp"

namespace assay::stats {

/// The number of n draws that fall in a range whose mass is Beta(a, b), as is that between two
/// order statistics of the reference.
DiscreteTails beta_binomial_tails(double n, double a, double b, double count);

/// Fisher's exact test: `count` of n draws are in a class, and `held` of the reference's `size`.
double log_fisher_p(double n, double count, double size, double held);

}  // namespace assay::stats
