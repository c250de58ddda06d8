#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::process {

subjects::Kind kind();

}  // namespace assay::process
