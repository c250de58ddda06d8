#pragma once

#include "src/subjects/common/kind.hpp"

namespace assay::generator {

subjects::Kind generator_kind();

/// The source that a request of that kind names.
Source source_of(const subjects::Request& request);

}  // namespace assay::generator
