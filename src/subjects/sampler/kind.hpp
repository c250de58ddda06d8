#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::sampler {

subjects::Kind kind();

}  // namespace assay::sampler
