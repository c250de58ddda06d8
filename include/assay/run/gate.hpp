#pragma once

#include <filesystem>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"

namespace assay {

/// Runs the checks of a gate file in parallel, under one alpha. An `alpha` other than the default,
/// and a `seed`, `count`, `battery` or `generator`, replace the file's own. Throws an Error, with
/// the line, for a mistake in the file; a check that cannot run has its `Result::error` set.
Result run_gate(const std::filesystem::path& path, const Options& options = {});

}  // namespace assay
