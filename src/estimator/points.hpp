// The check of a point set.
#pragma once

#include "src/check/kind.hpp"

namespace assay::estimator {

/// For a request with the setting "points".
check::Prepared prepare_points(const check::Request& request);

}  // namespace assay::estimator
