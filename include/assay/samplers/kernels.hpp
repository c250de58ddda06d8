// Markov chain kernels and the targets that they keep.
//
//     assay::Kernel kernel("slice(width=2)", {.log_density = [](auto x) { return -x[0] * x[0]; }});
//     std::vector<double> state{0.0};
//     kernel(state, engine);
#pragma once

#include <cstddef>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assay/laws/support.hpp"
#include "assay/samplers/random_bits.hpp"

namespace assay {

namespace detail {
struct TargetFacts;
}

/// A law on states of `dimension` numbers. Only `log_density` is required.
struct Target {
  /// Up to a constant. Minus infinity or NaN marks a state outside the support.
  std::function<double(std::span<const double> state)> log_density{};
  std::size_t dimension = 1;
  /// None, one for all coordinates, or one for each. `log_density` is not called outside it.
  std::vector<Support> support{};
  /// States are whole numbers, and `log_density` is the logarithm of their mass.
  bool integer = false;
  /// Writes an exact draw. Tests start their chains from these.
  std::function<void(std::span<double> state, RandomBits& bits)> draw{};
  /// Writes the gradient of `log_density`. Without it, kernels take differences.
  std::function<void(std::span<const double> state, std::span<double> gradient)> gradient{};
  /// Returns a draw of one coordinate given the others, for Gibbs sampling on real numbers.
  std::function<double(std::span<const double> state, std::size_t coordinate, RandomBits& bits)>
      conditional{};
  /// For reports: of the target, and of its coordinates.
  std::string name = "C++ target";
  std::vector<std::string> names{};
  /// What else Assay knows of a built-in target. Reset it if you change that target's law.
  std::shared_ptr<const detail::TargetFacts> facts{};
};

/// A built-in target such as "bivariate_normal(rho=0.9)", or any built-in law of one number such as
/// "gamma(shape=2)". Throws an Error that names a bad parameter.
Target make_target(std::string_view specification);

/// How Metropolis-Hastings proposes a move.
struct Proposal {
  /// Replaces the state by a proposed one.
  std::function<void(std::span<double> state, RandomBits& bits)> draw{};
  /// log q(from -> to), up to a constant. Leave it empty for a symmetric proposal.
  std::function<double(std::span<const double> from, std::span<const double> to)> log_density{};
};

/// One step of a Markov chain. An object serves one thread at a time; copies are independent.
class Kernel {
 public:
  /// A built-in such as "random_walk(step=2.4)". Throws an Error for a bad parameter, or a target
  /// that this kernel cannot serve.
  Kernel(std::string_view specification, Target target);
  /// Metropolis-Hastings with a proposal of your own.
  Kernel(Proposal proposal, Target target);

  /// Replaces the state by the next one, drawing on any standard engine.
  void operator()(std::span<double> state, RandomBits bits);

  /// Whether it satisfies detailed balance.
  [[nodiscard]] bool reversible() const { return reversible_; }

 private:
  std::function<void(std::span<double>, RandomBits&)> step_;
  std::size_t dimension_ = 0;
  bool reversible_ = true;
};

}  // namespace assay
