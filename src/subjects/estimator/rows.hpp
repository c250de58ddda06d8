// The check of replications that another program has written.
#pragma once

#include "src/subjects/common/kind.hpp"
#include "tests_battery/estimator/replications.hpp"

namespace assay::estimator {

/// For a request whose subject is a file, a pipe or a command.
Result run_rows(const subjects::Request& request, const Claim& claim, const Options& options);

}  // namespace assay::estimator
