// The weak and strong orders of a scheme for an SDE, by halving its step on shared Brownian paths.
#pragma once

#include <memory>
#include <vector>

#include "assay/generators/generator.hpp"
#include "assay/run/test_process.hpp"
#include "src/judge/trial.hpp"

namespace assay::process {

/// Its unit is one Brownian path, on which the scheme runs with six step sizes.
std::unique_ptr<judge::Trial> order_trial(processes::Scheme scheme, processes::Sde sde,
                                          const SchemeClaim& claim, Generator generator);

}  // namespace assay::process
