#pragma once

#include <filesystem>
#include <string>
#include <vector>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

/// Runs the checks of a gate file in parallel, under one alpha. An `alpha` other than the default,
/// and a `seed`, `count`, `battery` or `generator`, replace the file's own. Throws an Error, with
/// the line, for a mistake in the file; a check that cannot run has its `Result::error` set.
Result run_gate(const std::filesystem::path& path, const Options& options = {});

/// The result that the unsharded run would have given. Throws an Error, with their `labels`, for
/// shards that are missing, doubled, or of different runs.
Result merge(std::vector<Result> shards, const std::vector<std::string>& labels = {});

}  // namespace assay
