#pragma once

#include <functional>
#include <span>

#include "src/precision/precision.hpp"

namespace assay::precision {

/// Values that are all one number show nothing of how they were stored. If half floats or %g would
/// give that number for nearly all of a law, this is their precision; otherwise it is `known`.
/// `mass` gives the law's mass in a cell.
Precision hiding_precision(std::span<const double> values, const Precision& known,
                           const std::function<double(const Cell&)>& mass);

}  // namespace assay::precision
