// Tests of your own Markov chain kernels. Your functions are called on this thread only.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <span>
#include <string>
#include <vector>

#include "assay/run/options.hpp"
#include "assay/run/result.hpp"
#include "assay/samplers/kernels.hpp"

namespace assay {

/// What a kernel claims, and how its chains are run.
struct KernelSettings {
  /// For the report.
  std::string name = "C++ kernel";
  /// It satisfies detailed balance, which further tests then check.
  bool reversible = false;
  /// The length of each chain that starts from an exact draw.
  std::uint64_t steps = 10;
  /// The longest relaxation time, in steps, that counts as moving. Only a slower kernel can fail
  /// the test of movement.
  std::uint64_t relaxation = 50'000;
  /// Where the first long chain starts; at an exact draw if empty.
  std::vector<double> start{};
};

/// Tests that `step`, which replaces a state by the next one, keeps the target and moves through
/// it. The step must depend on the state and the bits alone: switch any adaptation off.
Result test_kernel(const std::function<void(std::span<double> state, RandomBits& bits)>& step,
                   const Target& target, const Options& options = {},
                   const KernelSettings& settings = {});

/// A Bayesian model with `dimension` parameters and a proper prior.
struct BayesianModel {
  /// Writes a draw of the parameters from the prior.
  std::function<void(std::span<double> parameters, RandomBits& bits)> prior{};
  /// Returns a draw of the data.
  std::function<std::vector<double>(std::span<const double> parameters, RandomBits& bits)>
      simulate{};
  /// Up to a term that depends on the data alone.
  std::function<double(std::span<const double> parameters, std::span<const double> data)>
      log_likelihood{};
  std::size_t dimension = 1;
  /// For reports: of the model, and of its parameters.
  std::string name = "C++ model";
  std::vector<std::string> names{};
};

/// Tests that `step` keeps the posterior of any data, and moves through it.
Result test_posterior_kernel(
    const std::function<void(std::span<double> parameters, std::span<const double> data,
                             RandomBits& bits)>& step,
    const BayesianModel& model, const Options& options = {}, const KernelSettings& settings = {});

}  // namespace assay
