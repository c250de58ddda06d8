#include "src/laws/paths/states.hpp"

#include <algorithm>
#include <cmath>

#include "src/stats/continuous.hpp"

namespace assay::paths {
namespace {

constexpr double least_mass = 1e-30;

// Finding a new state's moves costs about as much as following this many.
constexpr double work_of_a_state = 200;

double mean_of(const States& states, const Masses& masses) {
  double mean = 0;
  for (const auto& [state, weight] : masses) {
    mean += weight * states.state(state)[0];
  }
  return mean;
}

}  // namespace

void States::Heap::add(StateId state, double weight) {
  if (state >= weights.size()) {
    weights.resize(2 * std::size_t{state} + 1);
  }
  if (weights[state] == 0) {
    touched.push_back(state);
  }
  weights[state] += weight;
}

Masses States::Heap::take() {
  Masses masses;
  masses.reserve(touched.size());
  for (const StateId state : touched) {
    if (std::abs(weights[state]) >= least_mass) {
      masses.push_back({state, weights[state]});
    }
    weights[state] = 0;
  }
  touched.clear();
  return masses;
}

StateId States::id(std::span<const double> state) {
  key_.assign(state.begin(), state.end());
  const auto [place, added] = ids_.try_emplace(key_, static_cast<StateId>(nodes_.size()));
  if (added) {
    nodes_.push_back({key_, {}, 0, {}});
  }
  return place->second;
}

const Masses& States::exits(StateId id, std::int64_t n) {
  Node& node = nodes_[id];
  if (!node.step || (varies_ && *node.step != n)) {
    node.exits.clear();
    node.total = 0;
    for (const processes::Move& move : moves_(n, node.state)) {
      node.exits.push_back({this->id(move.to), move.weight});
      node.total += move.weight;
    }
    node.step = n;
  }
  return node.exits;
}

double States::total(StateId id) {
  exits(id);
  return nodes_[id].total;
}

// The process is a chain that moves at the events of a Poisson process of this rate. If a faster
// state is met, the rate is raised and nothing is returned.
std::optional<Masses> States::uniformised(Masses masses, double span, double& rate, double& work) {
  const double mean = rate * span;
  for (double k = 0; work > 0; ++k) {
    const double chance = std::exp(k * std::log(mean) - mean - stats::log_gamma(k + 1));
    if (k > mean && chance < least_mass) {
      return sum_.take();
    }
    const std::size_t known = size();
    double fastest = 0;
    for (const auto& [from, weight] : masses) {
      sum_.add(from, chance < least_mass ? 0 : weight * chance);
      const Masses& moves = exits(from);
      const double leaving = nodes_[from].total;
      fastest = std::max(fastest, leaving);
      next_.add(from, weight * (1 - leaving / rate));
      for (const auto& [to, speed] : moves) {
        next_.add(to, weight * speed / rate);
      }
      work -= static_cast<double>(moves.size() + 2);
    }
    masses = next_.take();
    work -= 8 + work_of_a_state * static_cast<double>(size() - known);
    if (fastest > rate) {
      rate = 1.5 * fastest;
      break;
    }
  }
  sum_.take();
  return {};
}

std::optional<Masses> States::flow(const Masses& masses, double from, double span, double& work) {
  if (span == 0) {
    return masses;
  }
  if (continuous_) {
    double rate = 1e-6 / span;
    std::optional<Masses> result;
    while (!result && work > 0) {
      result = uniformised(masses, span, rate, work);
    }
    return result;
  }
  Masses current = masses;
  for (auto n = static_cast<std::int64_t>(from); n < static_cast<std::int64_t>(from + span); ++n) {
    if (work <= 0) {
      return {};
    }
    const std::size_t known = size();
    for (const auto& [state, weight] : current) {
      const Masses& moves = exits(state, n);
      for (const auto& [to, chance] : moves) {
        next_.add(to, weight * chance / nodes_[state].total);
      }
      work -= static_cast<double>(moves.size() + 1) * (varies_ ? 20 : 1);
    }
    current = next_.take();
    work -= 8 + work_of_a_state * static_cast<double>(size() - known);
  }
  return current;
}

void States::clear() {
  nodes_.clear();
  ids_.clear();
}

void States::sort(Masses& masses) const {
  std::ranges::sort(masses,
                    [&](const Mass& a, const Mass& b) { return state(a.state) < state(b.state); });
}

std::optional<Forecast> forecast_of(States& states, const Origin& origin, double t, double& work) {
  auto masses = states.flow({{states.id(origin.state), 1}}, origin.time, t - origin.time, work);
  if (!masses) {
    return {};
  }
  states.sort(*masses);
  Forecast result{.mean = mean_of(states, *masses)};
  std::pair<double, double> band;
  double below = 0;
  for (const auto& [state, weight] : *masses) {
    const double x = states.state(state)[0];
    result.variance += weight * (x - result.mean) * (x - result.mean);
    band = {below < 0.025 ? x : band.first, below < 0.975 ? x : band.second};
    below += weight;
  }
  result.band = band;
  return result;
}

// Each mass at time s is weighted by its distance from the mean, and flows on.
std::optional<double> covariance_of(States& states, const Origin& origin, double s, double t,
                                    double& work) {
  auto masses = states.flow({{states.id(origin.state), 1}}, origin.time, s - origin.time, work);
  if (masses) {
    const double mean = mean_of(states, *masses);
    for (Mass& mass : *masses) {
      mass.weight *= states.state(mass.state)[0] - mean;
    }
    masses = states.flow(*masses, s, t - s, work);
  }
  return masses ? std::optional(mean_of(states, *masses)) : std::nullopt;
}

}  // namespace assay::paths
