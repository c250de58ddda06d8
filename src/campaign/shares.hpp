// How the parts of one campaign know each other.
#pragma once

#include <optional>

#include "src/campaign/campaign.hpp"

namespace assay::campaign {

/// A digest of all that decides the jobs' results. They must have their seeds.
std::string fingerprint(const std::vector<Job>& jobs, double alpha);

}  // namespace assay::campaign
