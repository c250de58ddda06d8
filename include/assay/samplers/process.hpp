// Random processes: their descriptions, and simulators that work with any standard engine.
#pragma once

#include <cstddef>
#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <variant>
#include <vector>

#include "assay/samplers/random_bits.hpp"

namespace assay {

/// One run of a process.
struct Path {
  enum class Form : std::uint8_t {
    /// The state at each of `times`, which were chosen without regard to the path.
    snapshots,
    /// The first time and state, then the time of each jump and the state after it.
    jumps,
    /// The times of events after time 0, and no values.
    events,
    /// The x and y of each point in the plane, and no times.
    points
  };

  Form form = Form::snapshots;
  std::vector<double> times{};
  /// State after state, each with all its coordinates.
  std::vector<double> values{};
  /// Of jumps and events: when the window ended. Without it, the path ends with its last jump or
  /// event, whose number must then have been fixed beforehand.
  std::optional<double> horizon{};
};

/// Draws a new path at each call. One object serves one thread at a time.
using PathSampler = std::function<Path(RandomBits)>;

/// The general processes, of which the named ones are instances.
namespace processes {

using State = std::vector<double>;
using Rows = std::vector<std::vector<double>>;

/// A Gaussian process, perhaps given noisy observations of it.
struct Gaussian {
  std::function<double(double s, double t)> covariance{};
  /// Zero if empty.
  std::function<double(double t)> mean{};
  /// Observation i is the sum over j of weights[i][j] X(observed_times[j]), plus independent noise
  /// of this variance. Without weights it is X(observed_times[i]) plus noise.
  std::vector<double> observed_times{};
  std::vector<double> observed_values{};
  Rows weights{};
  double noise = 0;
};

/// A stationary Gaussian process, simulated on an even grid by circulant embedding.
struct StationaryGaussian {
  std::function<double(double lag)> autocovariance{};
  double mean = 0;
};

/// A Gaussian process that is also Markov, simulated step by step.
struct GaussMarkov {
  /// Cov(X_i(s), X_j(t)), asked only for s <= t.
  std::function<double(std::size_t i, double s, std::size_t j, double t)> covariance{};
  /// Zero if empty.
  std::function<double(std::size_t i, double t)> mean{};
  std::size_t dimension = 1;
};

/// dX = a dt + B dW. As a process it is the Euler-Maruyama chain on the times of its snapshots.
struct Sde {
  using Coefficient = std::function<void(double t, std::span<const double> x, std::span<double>)>;

  State start{};
  /// These write a, and B row by row.
  Coefficient drift{};
  Coefficient diffusion{};
  /// The Brownian motions in W, which are the columns of B.
  std::size_t noises = 1;
};

/// A state that can follow, with its probability or rate.
struct Move {
  State to{};
  double weight = 0;
};

/// A Markov chain in discrete time, from either a matrix or a kernel.
struct MarkovChain {
  State start{0};
  /// Over the states first, first + 1, ...
  Rows matrix{};
  double first = 0;
  /// The moves from time n to n + 1.
  std::function<std::vector<Move>(std::int64_t n, const State& from)> kernel{};
  /// Whether the kernel depends on n. If it does not, say so: its moves are then kept.
  bool varies = true;
};

/// A Markov process in continuous time, from either a rate matrix or a function.
struct JumpProcess {
  State start{0};
  /// Over the states first, first + 1, ... Each diagonal entry is 0 or minus the rest of its row.
  Rows matrix{};
  double first = 0;
  std::function<std::vector<Move>(const State& from)> rates{};
};

/// A chain of single numbers in discrete time.
struct Recurrence {
  double start = 0;
  /// Draws the value at time n + 1. Only a simulator needs it.
  std::function<double(RandomBits bits, std::int64_t n, double x)> next{};
  /// The probability that this value is at most y. Only a law needs it.
  std::function<double(double y, std::int64_t n, double x)> cdf{};
};

/// A Poisson process with a rate that varies.
struct Poisson {
  std::function<double(double t)> rate{};
  /// With a bound on the rate it is simulated by thinning, and otherwise by inversion.
  std::optional<double> bound{};
};

/// A Poisson process on [0,width] x [0,height].
struct SpatialPoisson {
  std::function<double(double x, double y)> rate{};
  double width = 1;
  double height = 1;
  /// By default it is taken from a grid, with a margin. A rate above it gets an Error.
  std::optional<double> bound{};
};

using Description = std::variant<Gaussian, StationaryGaussian, GaussMarkov, Sde, MarkovChain,
                                 JumpProcess, Recurrence, Poisson, SpatialPoisson>;

/// One step of a scheme for an SDE: moves x from t to t + h, given the Brownian increments.
using Scheme =
    std::function<void(double t, double h, std::span<const double> dw, std::span<double> x)>;

Scheme euler_scheme(Sde sde);

/// Milstein's scheme, with a finite difference for the derivative. It needs a single noise.
Scheme milstein_scheme(Sde sde);

}  // namespace processes

namespace process {
struct Model;
}

/// A process, to simulate or to name as a law:
///
///     std::mt19937_64 engine(42);
///     const assay::PathSampler draw = assay::Process("ou(theta=2)").on_grid(0.01, 100);
///     const assay::Path path = draw(engine);
///
/// Every function throws an Error for bad parameters, or for a form that the process lacks.
class Process {
 public:
  /// A built-in, as `assay list` names them.
  explicit Process(std::string_view specification);
  explicit Process(processes::Description description);

  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] std::size_t dimension() const;

  /// Snapshots at increasing times. The process starts at time 0.
  [[nodiscard]] PathSampler at(const std::vector<double>& times) const;

  /// Snapshots at 0, dt, ..., steps * dt.
  [[nodiscard]] PathSampler on_grid(double dt, std::size_t steps) const;

  /// All jumps or events up to the horizon.
  [[nodiscard]] PathSampler until(double horizon) const;

  /// The points of a spatial process.
  [[nodiscard]] PathSampler points() const;

  /// For Assay's own use.
  [[nodiscard]] const process::Model& model() const { return *model_; }

 private:
  std::shared_ptr<const process::Model> model_;
};

}  // namespace assay
