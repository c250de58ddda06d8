#pragma once

#include <functional>
#include <string_view>

namespace assay::targets {

using Curve = std::function<double(double)>;

/// The log-density of a continuous law that `make_law` accepts, up to a constant and within its
/// support. Null if it has no closed form here.
Curve closed_density(std::string_view specification);

}  // namespace assay::targets
