#pragma once

#include <string_view>

namespace assay {

/// Throws an Error, which begins with `what`, if input would need more than half of the memory that
/// the process may have: the machine's, or less under `ulimit` or in a container.
void require_memory(double bytes, std::string_view what, std::string_view way_out);

}  // namespace assay
