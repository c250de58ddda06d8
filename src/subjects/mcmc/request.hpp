// The settings of a built-in kernel, as the command line and gate files give them.
#pragma once

#include <vector>

#include "src/laws/targets/target.hpp"
#include "src/subjects/common/kind.hpp"

namespace assay::mcmc {

std::vector<subjects::Setting> kernel_settings();

/// The completed target of --target or --log-density.
Target target_of(const subjects::Request& request);

/// The state of --start; empty if there is none.
targets::State start_of(const subjects::Request& request);

}  // namespace assay::mcmc
