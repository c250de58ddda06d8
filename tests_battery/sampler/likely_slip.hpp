#pragma once

#include <string>
#include <vector>

#include "src/laws/law.hpp"

namespace assay::sampler {

/// If the draws plainly miss the law but fit it after a common slip, such as a rate taken for a
/// scale, a sentence that says so; otherwise nothing.
std::string likely_slip(const laws::Law& law, const std::vector<double>& sorted, double blur);

}  // namespace assay::sampler
