// The parts of a test of a kernel. Each is a trial of its own, on its own randomness, and refers to
// its arguments, which must outlive it.
#pragma once

#include <memory>
#include <vector>

#include "samplers/kernels/transitions.hpp"
#include "src/judge/trial.hpp"
#include "tests_battery/mcmc/table.hpp"
#include "tests_battery/mcmc/walker.hpp"

namespace assay::mcmc {

using Part = std::unique_ptr<judge::Trial>;

/// The tests support, invariance, rank, stationary and detailed_balance, on independent chains from
/// exact draws of a target.
Part invariance_part(const Walker& walker, const targets::Facts& facts, const Context& context);

/// A model with the kernel for each data set. A state holds the parameters and then the data.
struct Posteriors {
  BayesianModel model;
  std::function<Step(Point data)> kernel;
  /// The data for the long chains; simulated if empty.
  std::vector<double> data{};
};

/// Chains that redraw the data from the model before every `steps` steps of the kernel.
Walker joint_walker(const Posteriors& posteriors, std::uint64_t steps);

/// The test joint, on chains of this many rounds of that walker.
constexpr std::uint64_t joint_rounds = 4;
Part joint_part(const Walker& walker, const Context& context);

/// The test sbc.
Part calibration_part(const Posteriors& posteriors, const Context& context);

/// A kernel, and the starts from which its movement is watched.
struct Mover {
  Walker walker;
  enum class Starts : std::uint8_t {
    /// Exact draws from the target.
    exact,
    /// Draws from the prior. Each state ends with the parameters that made its data.
    prior,
    /// Anything: there is nothing to test, and only the long chains are run.
    arbitrary
  } starts = Starts::exact;
  /// Draws the start of a long chain, given the state of the one before if there is one.
  std::function<void(State&, RandomBits&)> restart{};
  /// Set if its transition matrix has settled this, so that no test needs to.
  std::optional<bool> irreducible{};
};

/// For posteriors of data that does not depend on the start.
Mover prior_mover(const Posteriors& posteriors);

/// The test movement, and the long chains with their diagnostics and plots.
Part movement_part(const Mover& mover, const Context& context);

/// Whether all states of more than negligible mass lead to each other.
bool is_irreducible(const kernels::Transitions& rows, const targets::FiniteSpace& space);

/// The tests stationary, detailed_balance and movement, from the exact transition matrix.
Part matrix_part(const kernels::Transitions& rows, const targets::FiniteSpace& space,
                 const Context& context);

}  // namespace assay::mcmc
