#pragma once

#include <functional>
#include <optional>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay::cli {

/// Runs a campaign. Under mpirun, unless the options name a shard, each rank runs a shard of its
/// own; rank 0 then returns the merged result, and the others nothing.
std::optional<Result> run_on_ranks(Options options,
                                   const std::function<Result(const Options&)>& run);

}  // namespace assay::cli
