// The chains that a Bayesian model gives.
#include "tests_battery/mcmc/posteriors.hpp"

#include <cmath>

namespace assay::mcmc {
namespace {

void redraw_data(const BayesianModel& model, State& state, RandomBits& bits) {
  state.resize(model.dimension);
  const std::vector<double> data = model.simulate(state, bits);
  state.insert(state.end(), data.begin(), data.end());
}

double likelihood_height(const BayesianModel& model, Point parameters, Point data) {
  const double value = model.log_likelihood(parameters, data);
  return std::isnan(value) ? -HUGE_VAL : value;
}

// Of a state that holds the parameters, the data and the parameters that made it.
Point data_between(const BayesianModel& model, Point state) {
  return state.subspan(model.dimension, state.size() - 2 * model.dimension);
}

}  // namespace

Walker model_walker(const BayesianModel& model) {
  return {.names = model.names,
          .draw =
              [&model](State& state, RandomBits& bits) {
                state.resize(model.dimension);
                model.prior(state, bits);
                redraw_data(model, state, bits);
              },
          .height =
              [&model](Point state) {
                return likelihood_height(model, state.first(model.dimension),
                                         state.subspan(model.dimension));
              },
          .height_name = "the log-likelihood"};
}

bool draw_independent_start(const BayesianModel& model, std::span<double> parameters, Point data,
                            RandomBits& bits) {
  for (int trial = 0; trial < 1000; ++trial) {
    model.prior(parameters, bits);
    if (likelihood_height(model, parameters, data) > -HUGE_VAL) {
      return true;
    }
  }
  return false;
}

Walker joint_walker(const Posteriors& posteriors, std::uint64_t steps) {
  Walker walker = model_walker(posteriors.model);
  walker.step = [&posteriors, steps, height = walker.height](State& state, RandomBits& bits) {
    // Parameters that are out of range are not handed to the model's simulator.
    if (height(state) > -HUGE_VAL) {
      redraw_data(posteriors.model, state, bits);
    }
    const std::span<double> parameters = std::span(state).first(posteriors.model.dimension);
    const Step kernel = posteriors.kernel(Point(state).subspan(parameters.size()));
    const auto finite = [](double x) { return std::isfinite(x); };
    for (std::uint64_t step = 0; step < steps && std::ranges::all_of(parameters, finite); ++step) {
      kernel(parameters, bits);
    }
  };
  return walker;
}

Mover prior_mover(const Posteriors& posteriors) {
  const BayesianModel& model = posteriors.model;
  // A start that no draw from the prior can replace stays at the parameters that made the data.
  const auto move_start = [&model](State& state, RandomBits& bits) {
    const std::span<double> parameters = std::span(state).first(model.dimension);
    if (!draw_independent_start(model, parameters, data_between(model, state), bits)) {
      std::ranges::copy(Point(state).last(model.dimension), state.begin());
    }
  };
  Walker walker = model_walker(model);
  walker.draw = [&model, move_start, joint = walker.draw](State& state, RandomBits& bits) {
    joint(state, bits);
    const State truth(state.begin(), state.begin() + static_cast<std::ptrdiff_t>(model.dimension));
    state.insert(state.end(), truth.begin(), truth.end());
    move_start(state, bits);
  };
  walker.height = [&model](Point state) {
    return likelihood_height(model, state.first(model.dimension), data_between(model, state));
  };
  walker.step = [&posteriors, data = State(), kernel = Step()](State& state,
                                                               RandomBits& bits) mutable {
    const Point given = data_between(posteriors.model, state);
    if (!kernel || !std::ranges::equal(given, data)) {
      data.assign(given.begin(), given.end());
      kernel = posteriors.kernel(data);
    }
    kernel(std::span(state).first(posteriors.model.dimension), bits);
  };
  const auto restart = [&posteriors, move_start, draw = walker.draw](State& state,
                                                                     RandomBits& bits) {
    if (state.empty() && posteriors.data.empty()) {
      draw(state, bits);
    } else if (state.empty()) {
      state.resize(posteriors.model.dimension);
      state.insert(state.end(), posteriors.data.begin(), posteriors.data.end());
      state.resize(state.size() + posteriors.model.dimension);
    }
    move_start(state, bits);
  };
  return {walker, Mover::Starts::prior, restart};
}

}  // namespace assay::mcmc
