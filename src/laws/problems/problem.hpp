// Problems with exact answers. Each describes itself in the forms that methods need, and an empty
// form is one that it lacks. Nothing here is shared with a method.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/spec/spec.hpp"

namespace assay::problems {

using Point = std::span<const double>;
using Function = std::function<double(Point)>;
using Functions = std::function<void(Point, std::span<double> values)>;
/// Turns independent uniforms into a sample, in place.
using Transform = std::function<void(std::span<double>)>;

struct KnownMean {
  Function function{};
  double mean = 0;
};

/// The answer is the mean of a function of `conditions` functions of `dimension` uniforms.
struct Conditioned {
  std::size_t dimension = 0;
  std::size_t conditions = 0;
  Functions condition{};
  Function expectation{};
};

/// Beta(parameter, 1), N(parameter, 1), Exp(rate = parameter), or 0 and 1 by their log odds.
enum class Coordinates : std::uint8_t { power, normal, exponential, bernoulli };

/// The answer is the mean of a function of independent coordinates.
struct Natural {
  Coordinates coordinates = Coordinates::power;
  std::vector<double> nominal{};
  Function function{};
  /// Good parameters for importance sampling, if any are known.
  std::vector<double> proposal{};
  /// Of a rare event: the function is 1 where this performance reaches the level, and otherwise 0.
  Function performance{};
  double level = 0;
};

/// The derivatives of the answer in some parameters. All functions are of a point of the cube.
struct Gradient {
  std::vector<std::string> names{};
  std::vector<double> parameters{};
  std::vector<double> truths{};
  std::function<double(Point parameters, Point)> response{};
  /// A good step for differences.
  double step = 1e-3;
  Functions derivatives{};
  Functions scores{};
  Functions boundary{};
};

/// The answer is a function of `count` means over the cube.
struct OfMeans {
  std::size_t count = 0;
  Functions integrands{};
  Function function{};
};

/// The answer is what a statistic of a sample estimates.
struct Sample {
  Transform draw{};
  Function statistic{};
  /// A formula for the statistic's standard error.
  Function error{};
  /// The model fitted to a sample.
  std::function<Transform(Point)> refit{};
  /// Of a regression: the fitted responses.
  std::function<std::vector<double>(Point)> fitted{};
  /// Of a series: Σ|k|γ(k) / Σγ(k). Blocks of length l miss this / l of the variance of its mean.
  double memory = 0;
};

/// Claims of law Exp(1) arrive at rate 1. The answer is the chance that they ever exceed the
/// reserve and the premiums.
struct Insurer {
  double premium = 0;
  double reserve = 0;
};

/// X(0) is N(0,1), X(t) = persistence X(t-1) + N(0,1), and Y(t) = X(t) + N(0, noise²). The answer
/// is the mean of the last state given all the observations.
struct Hidden {
  double persistence = 0;
  double noise = 1;
  std::vector<double> observations{};
};

/// One copy serves one thread at a time.
struct Problem {
  std::string name{};
  /// Empty if the user must give it.
  std::optional<double> truth{};
  /// Of one plain draw, where it is known.
  std::optional<double> variance{};
  /// The default size of a replication.
  std::size_t size = 10'000;
  /// The answer as the mean of a function on the unit cube.
  std::size_t dimension = 0;
  Function integrand{};
  std::vector<KnownMean> controls{};
  Conditioned conditioned{};
  Natural natural{};
  Gradient gradient{};
  OfMeans of_means{};
  Sample sample{};
  std::optional<Insurer> insurer{};
  std::optional<Hidden> hidden{};
};

struct Definition {
  std::string_view name;
  std::string_view summary;
  std::string_view details;
  Problem (*make)(spec::Spec&);
};

std::span<const Definition> definitions();

/// A problem such as "normal_tail(level=4)". Throws an Error that names a bad name or parameter.
Problem make_problem(std::string_view specification);

}  // namespace assay::problems
