// The plots and figures of a process.
#pragma once

#include <span>
#include <string>

#include "assay/run/result.hpp"
#include "tests_battery/process/examiner.hpp"

namespace assay::process {

/// Adds a few paths within the law's band and, from many paths with one start, the covariance and
/// the moments at the end, observed and expected. All are of the first coordinate.
void describe_paths(const Claim& claim, std::span<const paths::Piece> pieces, Result& result);

/// The covariance of normal scores at each lag, which should be 0.
Plot autocovariance_plot(std::span<const double> scores, const std::string& name);

}  // namespace assay::process
