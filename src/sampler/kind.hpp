#pragma once

#include "src/check/kind.hpp"

namespace assay::sampler {

check::Kind kind();

}  // namespace assay::sampler
