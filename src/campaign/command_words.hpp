// Putting a value into a user's shell command, so that it arrives as text.
#pragma once

#include <string>
#include <string_view>

namespace assay::campaign {

/// What to write for `value` after the part of a command that comes `before` it. Throws an Error if
/// no spelling is sure to keep it from running as code there.
std::string value_in_command(std::string_view before, const std::string& value);

}  // namespace assay::campaign
