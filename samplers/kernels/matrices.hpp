#pragma once

#include <string_view>
#include <vector>

#include "src/laws/targets/finite_space.hpp"
#include "src/spec/spec.hpp"

namespace assay::kernels {

using Rows = std::vector<std::vector<double>>;

/// The parameter of this name: a square matrix whose rows are probabilities.
Rows stochastic_parameter(spec::Spec& spec, std::string_view key);

/// The target's states, which must be as many as the rows.
std::shared_ptr<const targets::FiniteSpace> states_for(const Rows& rows, std::string_view kernel,
                                                       const Target& target);

/// Throws an Error for a state that is not listed.
std::size_t row_of(const targets::FiniteSpace& space, targets::Point state);

}  // namespace assay::kernels
