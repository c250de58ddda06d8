// From the description of a general process to its model.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "assay/error.hpp"
#include "src/subjects/process/model.hpp"

namespace assay::process {
namespace {

using paths::describe_state;
using processes::Move;
using processes::Rows;
using processes::State;

// Probabilities that were typed with six digits sum to 1 within this.
constexpr double sum_tolerance = 1e-5;

void require(bool holds, std::string_view otherwise) {
  if (!holds) {
    throw Error(std::string(otherwise));
  }
}

bool finite_and_not_negative(double x) { return x >= 0 && std::isfinite(x); }

// Drops the moves without weight, and in continuous time those that stay.
std::vector<Move> checked_moves(std::vector<Move> moves, const State& from, bool rates) {
  double sum = 0;
  for (const Move& move : moves) {
    if (move.to.size() != from.size() || !finite_and_not_negative(move.weight) ||
        !std::ranges::all_of(move.to, [](double x) { return std::isfinite(x); })) {
      throw Error(fmt::format("the move from {} to {} has the {} {}", describe_state(from),
                              describe_state(move.to), rates ? "rate" : "probability",
                              move.weight));
    }
    sum += move.weight;
  }
  if (!rates && !moves.empty() && std::abs(sum - 1) > sum_tolerance) {
    throw Error(fmt::format("the chain is not stochastic: the moves from {} sum to {:.9g}, not 1",
                            describe_state(from), sum));
  }
  std::erase_if(moves,
                [&](const Move& move) { return move.weight == 0 || (rates && move.to == from); });
  return moves;
}

void check_matrix(const Rows& matrix, bool rates) {
  const char* fault = rates ? "the matrix is not a rate matrix" : "the matrix is not stochastic";
  for (std::size_t i = 0; i < matrix.size(); ++i) {
    const std::vector<double>& row = matrix[i];
    if (row.size() != matrix.size()) {
      throw Error(fmt::format("the matrix is not square: it has {} rows, and row {} has {} entries",
                              matrix.size(), i + 1, row.size()));
    }
    for (std::size_t j = 0; j < row.size(); ++j) {
      if (!finite_and_not_negative(rates && i == j ? -row[j] : row[j])) {
        throw Error(fmt::format("{}: row {}, column {} is {}", fault, i + 1, j + 1, row[j]));
      }
    }
    const double sum = std::accumulate(row.begin(), row.end(), 0.0);
    if (rates ? row[i] != 0 && std::abs(sum) > -sum_tolerance * row[i]
              : std::abs(sum - 1) > sum_tolerance) {
      throw Error(
          fmt::format("{}: row {} sums to {:.9g}, not {}", fault, i + 1, sum, rates ? 0 : 1));
    }
  }
}

std::vector<Move> row_of(const Rows& matrix, double first, const State& from) {
  std::vector<Move> moves;
  const double row = from[0] - first;
  if (row >= 0 && row < static_cast<double>(matrix.size()) && row == std::floor(row)) {
    for (std::size_t j = 0; j < matrix.size(); ++j) {
      if (const double weight = matrix[static_cast<std::size_t>(row)][j]; weight > 0) {
        moves.push_back({{first + static_cast<double>(j)}, weight});
      }
    }
  }
  return moves;
}

void check_start(const State& start, const Rows& matrix, double first) {
  require(!start.empty(), "the start needs at least one coordinate");
  const double last = first + static_cast<double>(matrix.size()) - 1;
  if (!matrix.empty() && (start.size() > 1 || start[0] < first || start[0] > last ||
                          start[0] - first != std::floor(start[0] - first))) {
    throw Error(fmt::format("the start {} is none of the states {} to {}", describe_state(start),
                            first, last));
  }
}

double checked_covariance(double value, double s, double t, bool variance) {
  if (!std::isfinite(value) || (variance && value < -1e-12)) {
    throw Error(fmt::format("the covariance is not positive semi-definite: it is {} at s={}, t={}",
                            value, s, t));
  }
  return value;
}

double checked_mean(double value, double t) {
  if (!std::isfinite(value)) {
    throw Error(fmt::format("the mean is {} at t={}", value, t));
  }
  return value;
}

Model model_of(processes::Gaussian model) {
  require(static_cast<bool>(model.covariance), "a Gaussian process needs a covariance");
  const std::size_t times = model.observed_times.size();
  for (std::size_t i = model.weights.empty() ? 0 : times; i < times; ++i) {
    model.weights.emplace_back(times)[i] = 1;
  }
  require(
      model.weights.size() == model.observed_values.size() &&
          std::ranges::all_of(model.weights, [&](const auto& row) { return row.size() == times; }),
      "each observed value needs its time, or a row of weights with one for each time");
  require(finite_and_not_negative(model.noise), "the variance of the noise may not be negative");
  std::optional<State> pinned;
  if (model.covariance(0, 0) == 0) {
    pinned = State{model.mean ? model.mean(0) : 0};
  }
  model.mean = [mean = model.mean](double t) { return mean ? checked_mean(mean(t), t) : 0; };
  model.covariance = [kernel = model.covariance](double s, double t) {
    const double value = checked_covariance(kernel(s, t), s, t, s == t);
    if (s != t && !(std::abs(kernel(t, s) - value) <= 1e-9 * (1 + std::abs(value)))) {
      throw Error(fmt::format("the covariance is not symmetric: it differs at s={}, t={}", s, t));
    }
    return value;
  };
  return {.name = "a Gaussian process",
          .simulator = processes::gaussian(model),
          .claim = {.law = paths::gaussian(model), .unconditional = true},
          .pinned = pinned,
          .most_times = paths::most_kernel_times,
          .cost = 2};
}

Model model_of(processes::StationaryGaussian model) {
  require(static_cast<bool>(model.autocovariance), "the process needs an autocovariance");
  model.autocovariance = [c = model.autocovariance](double lag) {
    return checked_covariance(c(lag), 0, lag, lag == 0);
  };
  return {.name = "a stationary Gaussian process",
          .simulator = processes::circulant(model),
          .claim = {.law = paths::stationary_gaussian(model), .unconditional = true},
          .horizon = 16,
          .most_times = paths::most_stationary_times,
          .cost = 2};
}

Model model_of(processes::GaussMarkov model) {
  require(model.covariance && model.dimension > 0,
          "the process needs a covariance and a dimension");
  model.mean = [mean = model.mean](std::size_t i, double t) {
    return mean ? checked_mean(mean(i, t), t) : 0;
  };
  std::optional<State> pinned = State();
  for (std::size_t i = 0; i < model.dimension && pinned; ++i) {
    if (model.covariance(i, 0, i, 0) == 0) {
      pinned->push_back(model.mean(i, 0));
    } else {
      pinned.reset();
    }
  }
  model.covariance = [c = model.covariance](std::size_t i, double s, std::size_t j, double t) {
    return checked_covariance(c(i, s, j, t), s, t, i == j && s == t);
  };
  return {.name = "a Gauss-Markov process",
          .simulator = processes::gauss_markov(model),
          .claim = {paths::gauss_markov(model), model.dimension, {}, true},
          .pinned = pinned,
          .cost = 2};
}

Model model_of(const processes::Sde& sde) {
  check_sde(sde);
  return {.name = "an SDE",
          .simulator = processes::euler_maruyama(sde),
          .claim = {paths::euler_chain(sde), sde.start.size()},
          .sde = sde,
          .note =
              "The law is that of one Euler step between snapshots. Paths from a finer or a "
              "better scheme differ from it, by less as the step shrinks."};
}

Model model_of(processes::MarkovChain model) {
  require(model.matrix.empty() == static_cast<bool>(model.kernel),
          "a chain needs either a matrix or a kernel");
  check_matrix(model.matrix, false);
  check_start(model.start, model.matrix, model.first);
  if (model.kernel) {
    model.kernel = [kernel = model.kernel](std::int64_t n, const State& from) {
      return checked_moves(kernel(n, from), from, false);
    };
  } else {
    model.varies = false;
    model.kernel = [matrix = std::move(model.matrix), first = model.first](
                       std::int64_t, const State& from) { return row_of(matrix, first, from); };
  }
  const paths::LawMaker law = paths::markov_chain(model);
  model.kernel = [kernel = model.kernel](std::int64_t n, const State& from) {
    std::vector<Move> moves = kernel(n, from);
    if (moves.empty()) {
      throw Error(fmt::format("the chain has no moves from {}", describe_state(from)));
    }
    return moves;
  };
  return {.name = "a Markov chain",
          .family = Family::chain,
          .simulator = processes::markov_chain(model),
          .claim = {law, model.start.size()},
          .cost = model.varies ? 4.0 : 1.0};
}

Model model_of(processes::JumpProcess model) {
  require(model.matrix.empty() == static_cast<bool>(model.rates),
          "a jump process needs either a matrix or rates");
  check_matrix(model.matrix, true);
  check_start(model.start, model.matrix, model.first);
  model.rates = [rates = model.rates, matrix = std::move(model.matrix),
                 first = model.first](const State& from) {
    return checked_moves(rates ? rates(from) : row_of(matrix, first, from), from, true);
  };
  return {.name = "a jump process",
          .family = Family::jumps,
          .simulator = processes::jump_process(model),
          .claim = {paths::jump_process(model), model.start.size()},
          .horizon = 10,
          .cost = 1.5};
}

Model model_of(const processes::Recurrence& model) {
  require(model.next || model.cdf, "a recurrence needs its next value or the cdf of that");
  return {.name = "a recurrence",
          .family = Family::chain,
          .simulator = processes::recurrence(model),
          .claim = {paths::recurrence(model)},
          .cost = 2};
}

Model model_of(const processes::Poisson& given) {
  const processes::Poisson model = guarded(given);
  return {.name = "a Poisson process",
          .family = Family::events,
          .simulator = model.bound ? processes::poisson_by_thinning(model)
                                   : processes::poisson_by_inversion(model),
          .claim = {paths::varying_poisson(model)},
          .horizon = 10,
          .cost = 8};
}

Model model_of(processes::SpatialPoisson model) {
  require(model.rate && model.width > 0 && model.height > 0 &&
              std::isfinite(model.width * model.height),
          "a spatial process needs a rate, and a width and a height above 0");
  require(model.bound.value_or(1) > 0, "the bound on the rate must be above 0");
  model.rate = [rate = model.rate](double x, double y) {
    const double value = rate(x, y);
    if (!finite_and_not_negative(value)) {
      throw Error(fmt::format("the rate is {} at x={}, y={}", value, x, y));
    }
    return value;
  };
  return {.name = "a spatial Poisson process",
          .family = Family::points,
          .simulator = processes::spatial_poisson(model),
          .claim = {paths::spatial_poisson(model), 2}};
}

}  // namespace

void check_sde(const processes::Sde& sde) {
  require(!sde.start.empty() && sde.drift && sde.diffusion && sde.noises > 0,
          "an SDE needs a start, a drift, a diffusion and at least one noise");
}

processes::Poisson guarded(processes::Poisson model) {
  require(static_cast<bool>(model.rate), "a Poisson process needs a rate");
  require(model.bound.value_or(1) > 0, "the bound on the rate must be above 0");
  model.rate = [rate = model.rate](double t) {
    const double value = rate(t);
    if (!finite_and_not_negative(value)) {
      throw Error(
          fmt::format("the rate is {} at t={}; it must be finite and not negative", value, t));
    }
    return value;
  };
  return model;
}

Model make_model(processes::Description description) {
  return std::visit([](auto& model) { return model_of(std::move(model)); }, description);
}

}  // namespace assay::process
