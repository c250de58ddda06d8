#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::mcmc {

/// `assay mcmc`: a built-in kernel on a target, or chains from another program.
subjects::Kind kind();

}  // namespace assay::mcmc
