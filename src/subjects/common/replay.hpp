#pragma once

#include <string>
#include <vector>

#include "assay/run/options.hpp"

namespace assay::subjects {

/// Stored shards and jobs are recognised by a digest of commands in the `frozen` spelling, which is
/// the same in every release.
enum class Spelling : std::uint8_t { current, frozen };

/// The shell command that runs `options` on the subject of this kind that `source_arguments` name.
std::string replay_command(std::string_view kind, const std::vector<std::string>& source_arguments,
                           const Options& options, Spelling spelling = Spelling::current);

}  // namespace assay::subjects
