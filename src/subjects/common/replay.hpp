#pragma once

#include <string>
#include <vector>

#include "assay/run/options.hpp"

namespace assay::subjects {

/// The shell command that runs `options` on the subject of this kind that `source_arguments` name.
std::string replay_command(std::string_view kind, const std::vector<std::string>& source_arguments,
                           const Options& options);

}  // namespace assay::subjects
