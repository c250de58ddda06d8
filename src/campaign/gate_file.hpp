// The gate file, format 1. docs/gate.md describes it; a key, once released, stays.
#pragma once

#include <filesystem>
#include <string_view>

#include "src/campaign/campaign.hpp"

namespace assay::campaign {

/// Prepares every check. What `options` sets replaces the file's own, and it gains the file's alpha
/// and seed. Throws an Error with the line of a mistake.
Campaign load_gate(const std::filesystem::path& path, Options& options, bool alpha_given = false);

/// A commented file that passes as it is.
std::string_view starter_gate();

}  // namespace assay::campaign
