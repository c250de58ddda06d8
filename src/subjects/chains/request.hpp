// `assay mcmc` on chains that another program made.
#pragma once

#include <string>
#include <vector>

#include "assay/catalogue.hpp"
#include "src/subjects/common/kind.hpp"

namespace assay::chains {

/// exec, input, columns, law, reference, parameter and warmup.
std::vector<subjects::Setting> settings();

/// For files, "-" or --exec. It reads only the settings above, so the caller refuses those of
/// kernels. `built_ins` are suggested in place of a missing file.
subjects::Prepared prepare(const subjects::Request& request,
                           const std::vector<std::string>& built_ins);

/// The tests, of the kind "chain test", and the diagnostics.
std::vector<CatalogueEntry> catalogue();

}  // namespace assay::chains
