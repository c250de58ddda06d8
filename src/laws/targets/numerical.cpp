// Draws from a density of which nothing else is known.
//
// Bounded coordinates are mapped to the whole line. A mixture of Student laws is fitted there by
// adaptive importance sampling, beside a very wide part that is never dropped. Draws then come by
// rejection from the mixture, under twice the largest ratio that a long search found. They are
// exact unless the search missed some of the mass.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "assay/generators/generator.hpp"
#include "src/laws/targets/ellipse.hpp"
#include "src/laws/targets/families.hpp"
#include "src/stats/continuous.hpp"

namespace assay::targets {
namespace {

constexpr std::size_t most_searched_coordinates = 10;
constexpr std::size_t cloud_size = 6000;
constexpr std::size_t bound_search_size = 200'000;
constexpr std::size_t most_bumps = 12;
constexpr double bump_degrees = 4;
constexpr double wide_share = 0.1;
constexpr double most_mean_candidates = 300;

// Writes the state of a point of the whole space, and returns the log of the map's Jacobian.
double place_in_support(const Target& target, Point free, std::span<double> state) {
  double log_jacobian = 0;
  for (std::size_t i = 0; i < state.size(); ++i) {
    const double low = target.support[i].low;
    const double high = target.support[i].high;
    const double t = free[i];
    if (std::isfinite(high - low)) {
      const double share = 1 / (1 + std::exp(std::abs(t)));
      state[i] = t < 0 ? low + (high - low) * share : high - (high - low) * share;
      log_jacobian += std::log(share * (1 - share));
    } else if (std::isfinite(low) || std::isfinite(high)) {
      state[i] = std::isfinite(low) ? low + std::exp(t) : high - std::exp(t);
      log_jacobian += t;
    } else {
      state[i] = t;
    }
  }
  return log_jacobian;
}

struct Bump {
  Ellipse ellipse;
  double weight = 0;
  // The weight times the constant of the Student density.
  double height = 0;

  Bump(Ellipse shape, double share, double dimension)
      : ellipse(std::move(shape)),
        weight(share),
        height(share * std::exp(stats::log_gamma((bump_degrees + dimension) / 2) -
                                stats::log_gamma(bump_degrees / 2) - ellipse.log_volume() -
                                dimension / 2 * std::log(bump_degrees * std::numbers::pi))) {}

  [[nodiscard]] double density(Point free) const {
    const double root = 1 / std::sqrt(1 + ellipse.squared_distance(free) / bump_degrees);
    double value = height;
    for (std::size_t i = 0; i < free.size() + static_cast<std::size_t>(bump_degrees); ++i) {
      value *= root;
    }
    return value;
  }
};

// In the wide part, asinh of each coordinate is Laplace with scale 2: tails as heavy as x^-1.5.
struct Envelope {
  std::vector<Bump> bumps;

  [[nodiscard]] double wide() const { return bumps.empty() ? 1 : wide_share; }

  void draw(std::span<double> free, RandomBits& bits) const {
    if (bits.uniform() < wide()) {
      for (double& t : free) {
        t = std::sinh(2 * std::log(bits.uniform())) * (bits.uniform() < 0.5 ? -1 : 1);
      }
      return;
    }
    std::size_t chosen = 0;
    for (double u = bits.uniform(); chosen + 1 < bumps.size() && u > bumps[chosen].weight;) {
      u -= bumps[chosen++].weight;
    }
    const double stretch = std::sqrt(bump_degrees / (2 * reference_gamma(bits, bump_degrees / 2)));
    for (double& t : free) {
      t = stretch * reference_normal(bits);
    }
    bumps[chosen].ellipse.colour(free);
  }

  [[nodiscard]] double density(Point free) const {
    double sum = wide();
    for (const double t : free) {
      const double cosh = std::sqrt(1 + t * t);
      sum /= 4 * cosh * std::sqrt(std::abs(t) + cosh);
    }
    for (const Bump& bump : bumps) {
      sum += (1 - wide()) * bump.density(free);
    }
    return sum;
  }

  // Draws a candidate, and returns the logarithm of its ratio of target to envelope.
  double propose(const Target& target, std::span<double> free, std::span<double> state,
                 RandomBits& bits) const {
    draw(free, bits);
    const double log_jacobian = place_in_support(target, free, state);
    const double log_ratio = target.log_density(state) + log_jacobian - std::log(density(free));
    return std::isfinite(log_ratio) ? log_ratio : -HUGE_VAL;
  }
};

struct Cloud {
  std::vector<State> points;
  std::vector<double> log_ratios;
  // They sum to 1.
  std::vector<double> weights;

  // Weighs by the ratios to this power, and returns the effective number of points.
  double weigh(double power) {
    const double largest = std::ranges::max(log_ratios);
    weights.resize(points.size());
    std::ranges::transform(log_ratios, weights.begin(),
                           [=](double value) { return std::exp(power * (value - largest)); });
    const double total = std::accumulate(weights.begin(), weights.end(), 0.0);
    for (double& weight : weights) {
      weight /= total;
    }
    return 1 / std::inner_product(weights.begin(), weights.end(), weights.begin(), 0.0);
  }

  // Weighs by the highest power, up to 1, that leaves a tenth of the points effective.
  double temper() {
    double power = 1;
    while (weigh(power) < static_cast<double>(points.size()) / 10 && power > 1e-290) {
      power /= power > 1e-3 ? 1.5 : 4;
    }
    return power;
  }
};

Cloud draw_cloud(const Target& target, const Envelope& envelope, RandomBits& bits) {
  Cloud cloud;
  State free(target.dimension);
  State state(target.dimension);
  for (std::size_t i = 0; i < 20 * cloud_size && cloud.points.size() < cloud_size; ++i) {
    if (const double log_ratio = envelope.propose(target, free, state, bits);
        log_ratio > -HUGE_VAL) {
      cloud.points.push_back(free);
      cloud.log_ratios.push_back(log_ratio);
    }
  }
  return cloud;
}

// One step of the EM algorithm for a Student law. `shares` are the points' weights in it, and
// `pulls` those weights lessened for outlying points.
std::optional<Bump> fit_bump(const Cloud& cloud, const std::vector<double>& shares,
                             const std::vector<double>& pulls) {
  const std::size_t size = cloud.points[0].size();
  const double share = std::accumulate(shares.begin(), shares.end(), 0.0);
  const double pull = std::accumulate(pulls.begin(), pulls.end(), 0.0);
  const double squares = std::inner_product(shares.begin(), shares.end(), shares.begin(), 0.0);
  if (!(share * share > 2 * static_cast<double>(size + 1) * squares)) {
    return std::nullopt;
  }
  State centre(size);
  std::vector<double> covariance(size * size);
  for (std::size_t k = 0; k < pulls.size(); ++k) {
    for (std::size_t i = 0; i < size; ++i) {
      centre[i] += pulls[k] / pull * cloud.points[k][i];
    }
  }
  for (std::size_t k = 0; k < pulls.size(); ++k) {
    const State& point = cloud.points[k];
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        covariance[i * size + j] +=
            pulls[k] / pull * (point[i] - centre[i]) * (point[j] - centre[j]);
      }
    }
  }
  const std::optional<Ellipse> ellipse = Ellipse::of(centre, covariance);
  return ellipse ? std::optional(Bump(*ellipse, share, static_cast<double>(size))) : std::nullopt;
}

// A new bump on the points nearest to the one that the envelope covers worst.
std::optional<Bump> seed_bump(const Cloud& cloud) {
  const State& worst = cloud.points[static_cast<std::size_t>(
      std::ranges::max_element(cloud.weights) - cloud.weights.begin())];
  std::vector<double> distances(cloud.points.size());
  std::ranges::transform(cloud.points, distances.begin(), [&](const State& point) {
    return std::inner_product(point.begin(), point.end(), worst.begin(), 0.0, std::plus(),
                              [](double a, double b) { return (a - b) * (a - b); });
  });
  std::vector<double> sorted = distances;
  const std::size_t near = std::min(sorted.size() - 1, 20 * worst.size() + 10);
  std::ranges::nth_element(sorted, sorted.begin() + static_cast<std::ptrdiff_t>(near));
  for (double& value : distances) {
    value = value <= sorted[near] ? 0.05 / static_cast<double>(near) : 0;
  }
  return fit_bump(cloud, distances, distances);
}

std::vector<Bump> refit(const std::vector<Bump>& bumps, const Cloud& cloud) {
  std::vector<double> totals(cloud.points.size(), 1e-300);
  for (std::size_t k = 0; k < totals.size(); ++k) {
    for (const Bump& bump : bumps) {
      totals[k] += bump.density(cloud.points[k]);
    }
  }
  std::vector<Bump> fitted;
  std::vector<double> shares(totals.size());
  std::vector<double> pulls(totals.size());
  for (const Bump& bump : bumps) {
    for (std::size_t k = 0; k < totals.size(); ++k) {
      shares[k] = cloud.weights[k] * bump.density(cloud.points[k]) / totals[k];
      pulls[k] = shares[k] / (bump_degrees + bump.ellipse.squared_distance(cloud.points[k]));
    }
    if (const auto next = fit_bump(cloud, shares, pulls)) {
      fitted.push_back(*next);
    }
  }
  return fitted;
}

// Each keeps a least weight, so that a light mode is not forgotten.
void normalise(std::vector<Bump>& bumps, std::size_t dimension) {
  constexpr double least = 0.02;
  double total = 0;
  for (const Bump& bump : bumps) {
    total += bump.weight + least;
  }
  for (Bump& bump : bumps) {
    bump = Bump(bump.ellipse, (bump.weight + least) / total, static_cast<double>(dimension));
  }
}

std::optional<Envelope> fit_envelope(const Target& target, RandomBits& bits) {
  Envelope envelope;
  int settled = 0;
  for (int round = 0; round < 80 && settled < 12; ++round) {
    Cloud cloud = draw_cloud(target, envelope, bits);
    if (cloud.points.size() < 10 * target.dimension) {
      return std::nullopt;
    }
    settled += cloud.temper() == 1 ? 1 : 0;
    envelope.bumps = refit(refit(envelope.bumps, cloud), cloud);
    // A new bump is first fitted in the next round, when it has drawn points of its own.
    if (const auto bump = envelope.bumps.size() < most_bumps ? seed_bump(cloud) : std::nullopt) {
      envelope.bumps.push_back(*bump);
    }
    normalise(envelope.bumps, target.dimension);
  }
  return settled > 0 ? std::optional(envelope) : std::nullopt;
}

}  // namespace

Target with_numerical_draws(Target target) {
  if (target.dimension > most_searched_coordinates) {
    return target;
  }
  Generator generator("xoshiro256pp");
  RandomBits bits(generator);
  const std::optional<Envelope> envelope = fit_envelope(target, bits);
  if (!envelope) {
    return target;
  }
  State free(target.dimension);
  State state(target.dimension);
  std::vector<double> log_ratios(bound_search_size);
  for (double& log_ratio : log_ratios) {
    log_ratio = envelope->propose(target, free, state, bits);
  }
  const double log_bound = std::ranges::max(log_ratios) + std::numbers::ln2;
  double accepted = 0;
  for (const double log_ratio : log_ratios) {
    accepted += std::exp(log_ratio - log_bound);
  }
  if (!(accepted * most_mean_candidates > bound_search_size)) {
    return target;
  }
  target.draw = [target, envelope = *envelope, log_bound, free](std::span<double> drawn,
                                                                RandomBits& source) mutable {
    for (int trial = 0; trial < most_candidates; ++trial) {
      const double log_ratio = envelope.propose(target, free, drawn, source);
      if (std::log(source.uniform()) < log_ratio - log_bound) {
        return;
      }
    }
    no_exact_draw();
  };
  Facts facts = *target.facts;
  facts.numerical_draws = true;
  target.draw(state, bits);
  facts.start = state;
  target.facts = share(std::move(facts));
  return target;
}

}  // namespace assay::targets
