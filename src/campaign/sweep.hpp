#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::campaign {

/// One job for each point, by default at the size of the quick battery.
subjects::Prepared prepare_sweep(const subjects::Sweep& sweep);

}  // namespace assay::campaign
