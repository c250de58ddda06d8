// What the Poisson processes share.
#pragma once

#include <functional>

#include "src/laws/law.hpp"
#include "src/laws/paths/dilution.hpp"

namespace assay::paths {

/// The randomised cdf of a Poisson count.
laws::Split poisson_uniform(double mean, double count, Dilution& dilution);

/// By adaptive Gauss-Kronrod quadrature, which halves the interval at most `depth` times.
double integral(const std::function<double(double)>& function, double from, double to,
                unsigned depth);

}  // namespace assay::paths
