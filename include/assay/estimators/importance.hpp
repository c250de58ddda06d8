// Importance sampling, the tuning of its proposals, and the particle filter.
#pragma once

#include "assay/estimators/estimate.hpp"

namespace assay::estimators {

/// The integrand at a draw from a proposal g, and log(f/g) there.
struct Weighted {
  double value = 0;
  double log_weight = 0;
};

using WeightedSampler = std::function<Weighted(RandomBits&)>;

/// The mean of value × weight. It is unbiased if g > 0 wherever value × f is not 0.
Estimate importance(const WeightedSampler& proposal, std::size_t size, RandomBits bits);

/// Divides by the sum of the weights, so f needs no normalising. The bias is of order 1/N.
Estimate self_normalised(const WeightedSampler& proposal, std::size_t size, RandomBits bits);

/// `count` independent indices, each in proportion to its weight, in ascending order.
std::vector<std::size_t> resample(std::span<const double> weights, std::size_t count,
                                  RandomBits bits);

/// The mean of `kept` draws resampled from `size`. The error counts both stages.
Estimate importance_resampling(const WeightedSampler& proposal, std::size_t size, std::size_t kept,
                               RandomBits bits);

/// The laws with densities in proportion to exp(parameter × statistic(x)).
struct Family {
  std::function<double(double parameter, RandomBits&)> draw{};
  std::function<double(double x)> statistic{};
  /// The logarithm of the normalising constant; not finite outside the family.
  std::function<double(double parameter)> cumulant{};
  /// The parameter at which the statistic has this mean.
  std::function<double(double mean)> fit{};
};

/// Beta(parameter, 1), which is uniform at 1.
Family power_family();
/// N(parameter, 1).
Family normal_family();
/// Gamma with this shape, and the parameter as its rate.
Family gamma_family(double shape = 1);
/// 0 or 1, with the parameter as the log odds of 1.
Family bernoulli_family();

/// The mean of a function of independent coordinates from one family.
struct Model {
  Family family{};
  /// The parameter of each coordinate.
  std::vector<double> nominal{};
  Integrand function{};
};

/// Draws from the family at other parameters. One proposal serves one thread at a time.
WeightedSampler proposal(Model model, std::vector<double> parameters);

/// The exponential tilt: g is in proportion to f exp(theta × the sum of the statistics).
WeightedSampler tilted(Model model, double theta);

/// The parameters nearest in cross-entropy to the law |H| f, from a pilot run at `start`. A
/// parameter that the pilot cannot fit stays at its start.
std::vector<double> tune_cross_entropy(const Model& model, std::span<const double> start,
                                       std::size_t pilot, RandomBits bits);

/// The parameters at which the pilot run puts the least variance.
std::vector<double> tune_variance(const Model& model, std::span<const double> start,
                                  std::size_t pilot, RandomBits bits);

struct Levels {
  /// The draws at each level, and the share of them that sets the next.
  std::size_t draws = 1000;
  double elite = 0.1;
  std::size_t most = 100;
};

struct Climb {
  std::vector<double> parameters{};
  /// The last is the level asked for, unless the climb ran out of steps.
  std::vector<double> levels{};
};

/// Multilevel cross-entropy: parameters for the rare event that the function is at least `level`.
Climb tune_multilevel(const Model& model, double level, const Levels& levels, RandomBits bits);

/// A process up to a stopping time.
struct StoppedProcess {
  std::vector<double> start{};
  /// Takes one step under the proposal, and returns log(p/q) of that step.
  std::function<double(std::span<double> state, RandomBits&)> step{};
  std::function<bool(std::span<const double> state)> stopped{};
  Integrand payoff{};
  /// A longer path gets an Error.
  std::size_t most_steps = 10'000'000;
};

WeightedSampler along_paths(StoppedProcess path);

/// A hidden Markov process with an observation at each of the times 0 to `steps` - 1.
struct StateSpace {
  std::size_t dimension = 1;
  std::size_t steps = 1;
  /// Draws the state at this time from the one before; at time 0, from the initial law.
  std::function<void(std::size_t time, std::span<double> state, RandomBits&)> move{};
  std::function<double(std::size_t time, std::span<const double> state)> log_likelihood{};
};

/// The bootstrap filter's mean of a function of the last state, given all observations. The error
/// comes from the particles' first ancestors, and needs many more particles than steps.
Estimate particle_filter(const StateSpace& model, const Integrand& function, std::size_t particles,
                         RandomBits bits);

}  // namespace assay::estimators
