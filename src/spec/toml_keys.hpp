#pragma once

#include <string_view>

namespace assay::spec {

/// toml++ recurses once for each part of a dotted key, without a limit. This throws an Error, with
/// the line and the file's quoted `name`, for a key that could overflow the stack.
void refuse_deep_keys(std::string_view text, std::string_view name);

}  // namespace assay::spec
