#pragma once

#include <string>
#include <string_view>
#include <vector>

namespace assay::fuzz {

/// Gives `input` to the reader that its first byte chooses. A reader may throw an Error; anything
/// else that escapes is a fault.
void read_input(std::string_view input);

/// Sound inputs for every reader, each with that first byte.
std::vector<std::string> sample_inputs();

}  // namespace assay::fuzz
