#pragma once

#include "src/check/kind.hpp"

namespace assay::mcmc {

/// `assay mcmc`: a built-in kernel on a target, or chains from another program.
check::Kind kind();

}  // namespace assay::mcmc
