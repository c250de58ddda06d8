// The table of kinds, and a check made ready to run.
#pragma once

#include "src/subjects/common/kind.hpp"
#include "src/subjects/common/replay.hpp"

namespace assay::campaign {

std::span<const subjects::Kind> kinds();

/// Throws an Error, with a suggestion, for an unknown name.
const subjects::Kind& kind_named(std::string_view name);

/// Checks the settings against the kind's table.
subjects::Request make_request(const Check& check);

/// The shell command for a check, with `more` words.
std::string replay_command(const Check& check, const std::vector<std::string>& more,
                           const Options& options, std::optional<std::uint64_t> seed,
                           subjects::Spelling spelling = subjects::Spelling::current);

/// The run, which also fills in the replay command.
subjects::Prepared prepare(const Check& check);

}  // namespace assay::campaign
