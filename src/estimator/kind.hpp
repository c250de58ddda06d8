#pragma once

#include "src/check/kind.hpp"

namespace assay::estimator {

check::Kind kind();

}  // namespace assay::estimator
