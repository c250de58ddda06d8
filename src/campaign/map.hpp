#pragma once

#include <vector>

#include "assay/run/result.hpp"

namespace assay::campaign {

/// A plot of which checks went wrong: over one or two parameters, if their titles differ in those.
/// It rests on the results alone, so merged shards give the same.
Plot map_of(const std::vector<Result>& checks);

}  // namespace assay::campaign
