#pragma once

#include "src/check/kind.hpp"

namespace assay::process {

check::Kind kind();

}  // namespace assay::process
