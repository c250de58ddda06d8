#pragma once

#include "src/check/kind.hpp"

namespace assay::run {

check::Kind generator_kind();

/// The source that a request of that kind names.
Source source_of(const check::Request& request);

}  // namespace assay::run
