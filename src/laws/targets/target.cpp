#include "src/laws/targets/target.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/laws/targets/families.hpp"
#include "src/laws/targets/finite_space.hpp"
#include "src/spec/formula.hpp"
#include "src/stats/noise.hpp"
#include "src/support/text.hpp"

namespace assay::targets {
namespace {

// A density that checks the support first. Its type marks a target as completed.
struct GuardedDensity {
  std::function<double(Point)> log_density;
  std::vector<Support> support;
  bool integer = false;

  double operator()(Point state) const {
    for (std::size_t i = 0; i < support.size(); ++i) {
      const double x = state[i];
      const Support& side = support[i];
      if (!(side.open_low ? x > side.low : x >= side.low) ||
          !(side.open_high ? x < side.high : x <= side.high) || !std::isfinite(x) ||
          (integer && x != std::floor(x))) {
        return -HUGE_VAL;
      }
    }
    const double value = log_density(state);
    return std::isnan(value) ? -HUGE_VAL : value;
  }
};

void complete_support(Target& target) {
  if (target.support.size() > 1 && target.support.size() != target.dimension) {
    throw Error(fmt::format("the target has {} coordinates, but {} supports", target.dimension,
                            target.support.size()));
  }
  const Support common = target.support.empty() ? Support{} : target.support[0];
  target.support.resize(target.dimension, common);
  for (Support& side : target.support) {
    const Support given = side;
    if (target.integer) {
      side = {side.open_low ? std::floor(side.low) + 1 : std::ceil(side.low),
              side.open_high ? std::ceil(side.high) - 1 : std::floor(side.high)};
    }
    const bool wide = side.low < side.high || (target.integer && side.low == side.high);
    if (!wide) {
      throw Error(fmt::format("the support {}..{} is empty", given.low, given.high));
    }
  }
}

void floor_all(std::span<double> state) {
  std::ranges::transform(state, state.begin(), [](double x) { return std::floor(x); });
}

// Spreads the mass of each state over the unit cube above it, and draws from that density.
Target with_floored_draws(Target target) {
  Target spread = target;
  spread.integer = false;
  for (Support& side : spread.support) {
    side.high += 1;
  }
  spread.log_density = [log_mass = target.log_density,
                        corner = State(target.dimension)](Point x) mutable {
    std::ranges::copy(x, corner.begin());
    floor_all(corner);
    return log_mass(corner);
  };
  spread = with_numerical_draws(std::move(spread));
  if (spread.draw) {
    Facts facts = *spread.facts;
    floor_all(facts.start);
    target.facts = share(std::move(facts));
    target.draw = [draw = spread.draw](std::span<double> state, RandomBits& bits) {
      draw(state, bits);
      floor_all(state);
    };
  }
  return target;
}

// A point of the side, at about this distance from an end or from 0.
double point_within(const Support& side, double distance, double uniform) {
  if (std::isfinite(side.high - side.low)) {
    return side.low + uniform * (side.high - side.low);
  }
  if (std::isfinite(side.low)) {
    return side.low + 2 * uniform * distance;
  }
  return std::isfinite(side.high) ? side.high - 2 * uniform * distance
                                  : (2 * uniform - 1) * distance;
}

}  // namespace

std::vector<std::string> coordinate_names(std::vector<std::string> given, std::size_t dimension) {
  constexpr std::size_t most_coordinates = 1'000'000;
  if (dimension == 0 || dimension > most_coordinates) {
    throw Error(
        fmt::format("the dimension must be from 1 to {}, not {}", most_coordinates, dimension));
  }
  if (!given.empty() && given.size() != dimension) {
    throw Error(fmt::format("there are {} coordinates, but {} names", dimension, given.size()));
  }
  given.reserve(dimension);
  while (given.size() < dimension) {
    given.push_back(dimension == 1 ? "x" : fmt::format("x{}", given.size() + 1));
  }
  return given;
}

Target completed(Target target) {
  if (!target.log_density) {
    throw Error("the target has no log_density");
  }
  target.names = coordinate_names(std::move(target.names), target.dimension);
  complete_support(target);
  if (auto* guarded = target.log_density.target<GuardedDensity>()) {
    guarded->support = target.support;
    guarded->integer = target.integer;
  } else {
    target.log_density =
        GuardedDensity{std::move(target.log_density), target.support, target.integer};
  }
  if (!target.facts) {
    target.facts = share({});
  }
  return target;
}

Target with_draws(Target target) {
  if (target.integer && !target.facts->space) {
    auto space = FiniteSpace::of_box(target);
    target = with_space(std::move(target), std::move(space));
  }
  if (target.draw || target.facts->bayes) {
    return target;
  }
  return target.integer ? with_floored_draws(std::move(target))
                        : with_numerical_draws(std::move(target));
}

State some_state(const Target& target) {
  if (!target.facts->start.empty()) {
    return target.facts->start;
  }
  stats::Noise noise(0);
  State state(target.dimension);
  constexpr int tries = 20'000;
  for (int trial = 0; trial < tries; ++trial) {
    // Distances begin near 1, and spread to between 1e-9 and 1e9.
    const double distance = std::exp(21.0 * trial / tries * (2 * noise.uniform() - 1));
    for (std::size_t i = 0; i < state.size(); ++i) {
      state[i] = point_within(target.support[i], distance, trial == 0 ? 0.5 : noise.uniform());
      state[i] = target.integer ? std::round(state[i]) : state[i];
    }
    if (std::isfinite(target.log_density(state))) {
      return state;
    }
  }
  throw Error("found no state at which the log-density is finite; give its support or a start");
}

Target formula_target(const std::string& formula, std::vector<std::string> variables,
                      std::vector<Support> support, bool integer) {
  return completed({.log_density = spec::Formula("--log-density", formula, variables),
                    .dimension = variables.size(),
                    .support = std::move(support),
                    .integer = integer,
                    .name = fmt::format("log-density {}", formula),
                    .names = std::move(variables)});
}

std::string describe_state(Point state) {
  constexpr std::size_t most_shown = 16;
  if (state.size() == 1) {
    return fmt::format("{:.10g}", state[0]);
  }
  return fmt::format("({:.6g}{})", fmt::join(state.first(std::min(state.size(), most_shown)), ", "),
                     state.size() > most_shown ? ", ..." : "");
}

}  // namespace assay::targets
