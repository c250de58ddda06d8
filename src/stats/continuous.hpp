// The normal and gamma laws, with tails that stay accurate below the range of a double.
#pragma once

#include "src/stats/tails.hpp"

namespace assay::stats {

/// log Γ(x) for x > 0. Unlike std::lgamma it writes no global.
double log_gamma(double x);

Tails normal_tails(double z);

/// The z whose normal tails are `tails`; the smaller tail decides.
double normal_score(const Tails& tails);

/// Gamma(shape, 1) at x.
Tails gamma_tails(double shape, double x);

inline Tails chi_square_tails(double degrees, double x) { return gamma_tails(degrees / 2, x / 2); }

}  // namespace assay::stats
