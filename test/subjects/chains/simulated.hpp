// Chains whose law is known. Each starts from an exact draw.
#pragma once

#include <algorithm>
#include <cmath>
#include <cstdint>
#include <functional>
#include <numbers>
#include <string>
#include <vector>

#include "assay/run/test_chains.hpp"
#include "src/stats/noise.hpp"

namespace assay::testing {

using Path = std::vector<double>;
using Walk = std::function<Path(stats::Noise&, std::size_t)>;

inline double normal_draw(stats::Noise& noise) {
  const double radius = std::sqrt(-2 * std::log(noise.uniform()));
  return radius * std::cos(2 * std::numbers::pi * noise.uniform());
}

/// Standard normal, with this correlation between neighbours.
inline Walk autoregression(double phi) {
  return [phi](stats::Noise& noise, std::size_t length) {
    Path path(length);
    double x = normal_draw(noise);
    for (double& draw : path) {
      draw = x = phi * x + std::sqrt(1 - phi * phi) * normal_draw(noise);
    }
    return path;
  };
}

inline Walk mapped(Walk walk, std::function<double(double)> map) {
  return [walk = std::move(walk), map = std::move(map)](stats::Noise& noise, std::size_t length) {
    Path path = walk(noise, length);
    std::ranges::transform(path, path.begin(), map);
    return path;
  };
}

/// Standard normal: white noise, and a slow part that has this share of the variance.
inline Walk two_speeds(double share, double phi) {
  return [share, phi](stats::Noise& noise, std::size_t length) {
    Path path = autoregression(phi)(noise, length);
    for (double& draw : path) {
      draw = std::sqrt(share) * draw + std::sqrt(1 - share) * normal_draw(noise);
    }
    return path;
  };
}

/// Steps are uniform within `reach`.
inline Walk metropolis(double (*exact)(stats::Noise&), double (*log_density)(double),
                       double reach) {
  return [=](stats::Noise& noise, std::size_t length) {
    Path path(length);
    double x = exact(noise);
    for (double& draw : path) {
      const double proposal = x + reach * (2 * noise.uniform() - 1);
      draw = x = std::log(noise.uniform()) < log_density(proposal) - log_density(x) ? proposal : x;
    }
    return path;
  };
}

inline Walk normal_metropolis(double reach) {
  return metropolis(normal_draw, [](double x) { return -x * x / 2; }, reach);
}

inline Walk exponential_metropolis(double reach) {
  return metropolis([](stats::Noise& noise) { return -std::log(noise.uniform()); },
                    [](double x) { return x > 0 ? -x : -1e300; }, reach);
}

inline Walk cauchy_metropolis(double reach) {
  return metropolis(
      [](stats::Noise& noise) { return std::tan(std::numbers::pi * (noise.uniform() - 0.5)); },
      [](double x) { return -std::log1p(x * x); }, reach);
}

/// Of shape 2.
inline Walk pareto_metropolis(double reach) {
  return metropolis([](stats::Noise& noise) { return 1 / std::sqrt(noise.uniform()); },
                    [](double x) { return x > 1 ? -3 * std::log(x) : -1e300; }, reach);
}

/// Bernoulli(p), drawn anew at this rate.
inline Walk sticky_coin(double p, double rate) {
  return [=](stats::Noise& noise, std::size_t length) {
    Path path(length);
    bool heads = noise.uniform() < p;
    for (double& draw : path) {
      heads = noise.uniform() < rate ? noise.uniform() < p : heads;
      draw = heads ? 1 : 0;
    }
    return path;
  };
}

/// The product of two independent walks.
inline Walk product(Walk first, Walk second) {
  return [first = std::move(first), second = std::move(second)](stats::Noise& noise,
                                                                std::size_t length) {
    Path path = first(noise, length);
    std::ranges::transform(path, second(noise, length), path.begin(), std::multiplies{});
    return path;
  };
}

inline Chains simulate_chains(const Walk& walk, std::size_t chains, std::size_t length,
                              std::uint64_t seed, std::size_t parameters = 1) {
  stats::Noise noise(seed);
  Chains made{.draws = std::vector<Path>(chains, Path(length * parameters))};
  for (std::size_t parameter = 0; parameter < parameters; ++parameter) {
    made.names.push_back(parameters == 1 ? "x" : "x." + std::to_string(parameter + 1));
    for (Path& chain : made.draws) {
      const Path path = walk(noise, length);
      for (std::size_t draw = 0; draw < length; ++draw) {
        chain[draw * parameters + parameter] = path[draw];
      }
    }
  }
  return made;
}

struct SoundCase {
  std::string name;
  Walk walk;
  /// If it is empty, the chains are compared with as many reference chains.
  std::string law;
  std::size_t chains = 4;
  std::size_t length = 1000;
  std::size_t parameters = 1;

  [[nodiscard]] Result run(std::uint64_t seed, double alpha) const {
    ChainClaims claims;
    if (law.empty()) {
      claims.reference = simulate_chains(walk, chains, length, ~seed, parameters);
    } else {
      claims.laws = {"x=" + law};
    }
    return test_chains(simulate_chains(walk, chains, length, seed, parameters), claims,
                       {.alpha = alpha, .threads = 1});
  }
};

inline std::vector<SoundCase> sound_cases() {
  const auto lognormal = [](double z) { return std::exp(2 * z); };
  const auto cauchy = [](double z) {
    return std::tan(std::numbers::pi / 2 * std::erf(z / std::numbers::sqrt2));
  };
  const auto die = [](double z) { return std::ceil(3 * std::erfc(z / std::numbers::sqrt2)); };
  const auto root = [](double z) { return std::sqrt(z + 2); };
  return {
      {"independent", autoregression(0), "normal"},
      {"independent, short", autoregression(0), "normal", 4, 40},
      {"antithetic", autoregression(-0.7), "normal", 4, 500},
      {"AR(1) 0.9", autoregression(0.9), "normal"},
      {"AR(1) 0.9, one chain", autoregression(0.9), "normal", 1, 3000},
      {"AR(1) 0.99", autoregression(0.99), "normal", 4, 10'000},
      {"AR(1) 0.99, too short", autoregression(0.99), "normal", 4, 500},
      {"AR(1) 0.9999, far too short", autoregression(0.9999), "normal", 4, 200},
      {"AR(1) 0.9999, two chains", autoregression(0.9999), "normal", 2, 200},
      {"AR(1) 0.99, many chains", autoregression(0.99), "normal", 100, 100},
      {"faint slow part", two_speeds(0.01, 0.995), "normal", 4, 2000},
      {"Metropolis, 6% accepted", normal_metropolis(25), "normal", 4, 2000},
      {"Metropolis, exponential", exponential_metropolis(3), "exponential"},
      {"Metropolis, Cauchy", cauchy_metropolis(10), "cauchy", 4, 2000},
      {"Metropolis, Cauchy, short steps", cauchy_metropolis(2), "cauchy", 4, 500},
      {"Metropolis, Pareto", pareto_metropolis(4), "pareto(shape=2)", 4, 4000},
      {"lognormal", mapped(autoregression(0.9), lognormal), "lognormal(sdlog=2)"},
      {"Cauchy", mapped(autoregression(0.5), cauchy), "cauchy", 2, 500},
      {"rare state", sticky_coin(0.01, 0.05), "bernoulli(p=0.01)", 4, 2000},
      {"die, AR(1) 0.95", mapped(autoregression(0.95), die), "discrete_uniform(low=1,high=6)", 4,
       2000},
      {"50 parameters", autoregression(0.5), "normal", 4, 200, 50},
      {"reference", exponential_metropolis(3), "", 2, 2000},
      {"reference, Cauchy", cauchy_metropolis(10), "", 2, 5000},
      {"reference, spike and slab", product(sticky_coin(0.9, 0.02), autoregression(0.5)), "", 2,
       3000},
      {"reference, funnel", product(mapped(autoregression(0.95), lognormal), autoregression(0.5)),
       "", 2, 2000},
      {"reference, 2% nan", mapped(autoregression(0.9), root), "", 4, 1000},
  };
}

}  // namespace assay::testing
