// The combination w of some terms that minimises w'Dw / w'Cw, where C is their covariance and D the
// mean square of their changes in a few steps. A quantity that the kernel conserves gives 0.
#include <cmath>
#include <numeric>
#include <utility>

#include "samplers/linear_algebra.hpp"
#include "tests_battery/mcmc/barriers.hpp"

namespace assay::mcmc {
namespace {

using samplers::Matrix;

void add_outer_product(Matrix& sum, Point vector) {
  for (std::size_t i = 0; i < vector.size(); ++i) {
    for (std::size_t j = 0; j < vector.size(); ++j) {
      sum(i, j) += vector[i] * vector[j];
    }
  }
}

struct Scatter {
  Matrix covariance;
  Matrix changes;
};

// Far outliers are left out, or a heavy tail would decide alone.
Scatter scatter_of(const Features& features, std::size_t terms, std::span<const State> starts,
                   const std::vector<State>& ends) {
  Scatter scatter{Matrix(terms, terms), Matrix(terms, terms)};
  State before(terms);
  State after(terms);
  State sum(terms);
  double count = 0;
  const auto moderate = [](double term) { return std::abs(term) < 100; };
  for (std::size_t chain = 0; chain < ends.size(); ++chain) {
    features.expand(starts[chain], before);
    features.expand(ends[chain], after);
    if (std::ranges::all_of(before, moderate) && std::ranges::all_of(after, moderate)) {
      std::ranges::transform(after, before, after.begin(), std::minus());
      std::ranges::transform(sum, before, sum.begin(), std::plus());
      add_outer_product(scatter.covariance, before);
      add_outer_product(scatter.changes, after);
      count += 1;
    }
  }
  Matrix means(terms, terms);
  add_outer_product(means, sum);
  const double share = 1 / std::max(count, 1.0);
  scatter.covariance = share * (scatter.covariance - share * means);
  return scatter;
}

// By inverse iteration, scaled to variance 1. Empty if nothing moved or nothing varies.
State slowest_weights(const Scatter& scatter) {
  const std::size_t terms = scatter.changes.rows();
  double trace = 0;
  State weights(terms);
  for (std::size_t i = 0; i < terms; ++i) {
    trace += scatter.changes(i, i);
    weights[i] = std::cos(static_cast<double>(i * i + 1));
  }
  if (!(trace > 1e-200)) {
    return {};
  }
  const Matrix iteration = samplers::solve(
      (1 / trace) * scatter.changes + 1e-10 * Matrix::identity(terms), scatter.covariance);
  for (int round = 0; round < 40; ++round) {
    weights = iteration * weights;
    const State image = scatter.covariance * weights;
    const double variance = std::inner_product(weights.begin(), weights.end(), image.begin(), 0.0);
    if (!(variance >
          1e-12 * std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0))) {
      return {};
    }
    for (double& weight : weights) {
      weight /= std::sqrt(variance);
    }
  }
  return weights;
}

// The greatest common divisor of a coordinate's changes, by Euclid's algorithm; 0 if they have
// none, or if the starts all lie on its lattice anyway.
double common_step(std::span<const State> starts, const std::vector<State>& ends, std::size_t i) {
  double divisor = 0;
  double largest = 0;
  for (std::size_t chain = 0; chain < ends.size(); ++chain) {
    double change = std::abs(ends[chain][i] - starts[chain][i]);
    largest = std::max(largest, change);
    for (int round = 0; round < 64 && change > 1e-8 * largest; ++round) {
      divisor = std::exchange(change, std::abs(std::remainder(divisor, change)));
    }
    if (!(divisor >= 1e-4 * largest)) {
      return 0;
    }
  }
  const auto off_lattice = [&](const State& start) {
    return std::abs(std::remainder(start[i] - starts[0][i], divisor)) > 1e-3 * divisor;
  };
  // The largest change gives the divisor to the most digits.
  return divisor > 0 && std::ranges::any_of(starts, off_lattice)
             ? largest / std::round(largest / divisor)
             : 0;
}

}  // namespace

void add_slowest_features(Features& features, const Walker& walker, std::span<const State> starts,
                          RandomBits& bits) {
  constexpr std::size_t most_terms = 64;
  const std::size_t size = features.coordinates();
  if (size > most_terms) {
    return;
  }
  std::vector<State> ends(starts.begin(), starts.end());
  for (State& state : ends) {
    for (int step = 0; step < 16 && walker.advance(state, bits);) {
      ++step;
    }
  }
  const auto add = [&](std::string name, std::size_t terms) {
    if (State weights = slowest_weights(scatter_of(features, terms, starts, ends));
        !weights.empty()) {
      features.add_combination(std::move(name), std::move(weights));
    }
  };
  for (std::size_t i = 0; i < size; ++i) {
    if (const double period = common_step(starts, ends, i); period > 0) {
      features.add_wave(i, period);
    }
  }
  if (size > 1) {
    add("the slowest linear combination of the coordinates", size);
  }
  if (size <= 4) {
    add("the slowest quadratic in the coordinates", size + size * (size + 1) / 2);
  }
}

}  // namespace assay::mcmc
