// The slip that would explain a failure.
#pragma once

#include <span>
#include <string>

#include "src/subjects/process/model.hpp"

namespace assay::process {

/// From the first paths, and the figures of the failed result. A common slip is named only if the
/// paths fail the law and fit the law that the slip would give. May be empty.
std::string likely_cause(const Model& law, std::span<const paths::Piece> pieces,
                         const Result& result);

}  // namespace assay::process
