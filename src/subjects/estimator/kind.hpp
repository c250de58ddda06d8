#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::estimator {

subjects::Kind kind();

}  // namespace assay::estimator
