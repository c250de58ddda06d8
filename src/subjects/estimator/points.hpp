// The check of a point set.
#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::estimator {

/// For a request with the setting "points".
subjects::Prepared prepare_points(const subjects::Request& request);

}  // namespace assay::estimator
