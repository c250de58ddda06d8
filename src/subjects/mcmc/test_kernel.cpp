#include "assay/run/test_kernel.hpp"

#include "assay/error.hpp"
#include "src/subjects/mcmc/judge.hpp"

namespace assay {
namespace {

// A copy of a function that keeps its own engine would repeat that engine's output.
template <class Function>
Function by_reference(const Function& function) {
  return [&function](auto&&... arguments) { return function(arguments...); };
}

}  // namespace

Result test_kernel(const std::function<void(std::span<double>, RandomBits&)>& step,
                   const Target& target, const Options& options, const KernelSettings& settings) {
  if (!step) {
    throw Error("the kernel has no step");
  }
  Target held = target;
  if (target.draw) {
    held.draw = by_reference(target.draw);
  }
  return mcmc::judge_kernel({.settings = settings,
                             .target = targets::with_draws(targets::completed(std::move(held))),
                             .step = by_reference(step)},
                            options);
}

Result test_posterior_kernel(
    const std::function<void(std::span<double>, std::span<const double>, RandomBits&)>& step,
    const BayesianModel& model, const Options& options, const KernelSettings& settings) {
  if (!step || !model.prior || !model.simulate || !model.log_likelihood) {
    throw Error("a step, and the model's prior, simulate and log_likelihood, are all required");
  }
  const BayesianModel held{by_reference(model.prior),
                           by_reference(model.simulate),
                           by_reference(model.log_likelihood),
                           model.dimension,
                           model.name,
                           targets::coordinate_names(model.names, model.dimension)};
  const auto kernel = [&step](mcmc::Point given) -> mcmc::Step {
    return [&step, data = mcmc::State(given.begin(), given.end())](
               std::span<double> parameters, RandomBits& bits) { step(parameters, data, bits); };
  };
  return mcmc::judge_kernel({.settings = settings, .posteriors = mcmc::Posteriors{held, kernel}},
                            options);
}

}  // namespace assay
