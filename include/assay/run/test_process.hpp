// Testing a simulator of a process, or a scheme for an SDE. `Options::count` counts paths.
// Callables are called on the calling thread only.
#pragma once

#include <cstddef>
#include <functional>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"
#include "assay/samplers/process.hpp"

namespace assay {

/// Tests paths against a law. Each path is judged from its own first state, unless the law is a
/// built-in that was given a start, or is Gaussian. A path without values is read as events.
Result test_process(const std::function<Path(RandomBits&)>& simulate, const Process& law,
                    const Options& options = {});

/// The even grid on which a stepping function is run.
struct ProcessGrid {
  double start = 0;
  double dt = 1;
  std::size_t steps = 64;
};

/// The same for a function that draws X(t + dt) given X(t) = x.
Result test_process_step(
    const std::function<double(RandomBits&, double x, double t, double dt)>& step,
    const Process& law, const ProcessGrid& grid, const Options& options = {});

struct SchemeClaim {
  double strong_order = 0.5;
  double weak_order = 1;
  double horizon = 1;
  /// The steps of the coarsest grid, which is then halved five times.
  std::size_t steps = 16;
};

/// Measures a scheme's orders, which are among the result's figures. It fails if one falls clearly
/// short of the claim, or if the scheme does not converge to this SDE.
Result test_scheme(const processes::Scheme& scheme, const processes::Sde& sde,
                   const SchemeClaim& claim = {}, const Options& options = {});

}  // namespace assay
