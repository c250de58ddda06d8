// The simulators of processes. Nothing here is shared with the laws that judge them.
#pragma once

#include <functional>
#include <vector>

#include "assay/samplers/process.hpp"

namespace assay::processes {

using Times = std::vector<double>;

/// The forms in which a process can be drawn; those that it lacks are empty.
struct Simulator {
  /// Takes increasing times from 0 on.
  std::function<PathSampler(const Times&)> at{};
  std::function<PathSampler(double horizon)> until{};
  std::function<PathSampler()> points{};
};

/// A path with more jumps, events or steps gets an Error: the process may explode.
constexpr std::size_t most_moves = 100'000'000;

/// Moves the state from time s to time t.
using Step = std::function<void(RandomBits bits, double s, double t, processes::State& x)>;

/// Snapshots of a process that starts at time 0.
Simulator stepping(processes::State start, Step step);

// Gaussian processes.
Simulator gaussian(processes::Gaussian model);
Simulator circulant(processes::StationaryGaussian model);
Simulator gauss_markov(processes::GaussMarkov model);

Simulator euler_maruyama(const processes::Sde& sde);

// Chains and jump processes. The kernel or the rates must be set.
Simulator markov_chain(processes::MarkovChain model);
Simulator recurrence(const processes::Recurrence& model);
Simulator jump_process(processes::JumpProcess model);

// Events. Snapshots count them.
Simulator poisson_by_gaps(double rate);
Simulator poisson_by_sorting(double rate);
/// Without a bound it finds one on a grid.
Simulator poisson_by_thinning(processes::Poisson model);
Simulator poisson_by_inversion(processes::Poisson model);
Simulator spatial_poisson(processes::SpatialPoisson model);
Simulator compound_poisson(double rate, std::function<double(RandomBits)> jump);

}  // namespace assay::processes
