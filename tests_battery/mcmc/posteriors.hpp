#pragma once

#include "tests_battery/mcmc/parts.hpp"

namespace assay::mcmc {

/// A walker that draws from the model's joint law, and has the log-likelihood as its height. It has
/// no step.
Walker model_walker(const BayesianModel& model);

/// Replaces the parameters of a state by a draw from the prior under which its data is possible.
/// Returns false if a thousand draws gave none.
bool draw_independent_start(const BayesianModel& model, std::span<double> parameters, Point data,
                            RandomBits& bits);

}  // namespace assay::mcmc
