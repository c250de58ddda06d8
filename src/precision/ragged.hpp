// Text whose digits vary from row to row, as in a spreadsheet's cells or in files that were joined.
#pragma once

#include "src/precision/learner.hpp"

namespace assay::precision {

/// If far more values are short than dropped zeros explain, a precision that covers those too.
/// `finest` covers the longest. Values with under four digits and decimals are never taken as a
/// kind of their own, so that a sampler which rounds some draws grossly still fails.
std::optional<Precision> coarsest_rows(std::vector<Learner::Sample> samples,
                                       const Precision& finest);

}  // namespace assay::precision
