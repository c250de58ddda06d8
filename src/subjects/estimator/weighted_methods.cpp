// The built-in methods that weigh their draws.
#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "assay/estimators/importance.hpp"
#include "assay/samplers/variates.hpp"
#include "src/subjects/estimator/makers.hpp"

namespace assay::estimator {
namespace {

estimators::Model model_of(const Setup& setup) {
  const problems::Natural& form = setup.problem.natural;
  setup.need(static_cast<bool>(form.function), "independent coordinates of known density");
  using enum problems::Coordinates;
  return {form.coordinates == power         ? estimators::power_family()
          : form.coordinates == normal      ? estimators::normal_family()
          : form.coordinates == exponential ? estimators::gamma_family()
                                            : estimators::bernoulli_family(),
          form.nominal, form.function};
}

estimators::WeightedSampler chosen_proposal(const Setup& setup) {
  estimators::Model model = model_of(setup);
  std::vector<double> parameters = setup.problem.natural.proposal;
  if (setup.spec.has("parameters") || parameters.empty()) {
    parameters = setup.spec.reals("parameters");
  }
  if (parameters.size() == 1) {
    parameters.resize(model.nominal.size(), double{parameters[0]});
  }
  return estimators::proposal(std::move(model), std::move(parameters));
}

Method weighing(const Setup& setup, const estimators::WeightedSampler& proposal) {
  return {.at = at_any_size([=](std::size_t size, RandomBits& bits) {
            return estimators::importance(proposal, size, bits);
          }),
          .size = setup.size_or(),
          .unit_weights = true};
}

std::vector<Figure> parameter_figures(const std::vector<double>& parameters) {
  std::vector<Figure> figures(parameters.size());
  for (std::size_t k = 0; k < parameters.size(); ++k) {
    figures[k] = {fmt::format("parameter {}, as tuned in one replication", k + 1), parameters[k]};
  }
  return figures;
}

Method tuned(const Setup& setup, decltype(&estimators::tune_variance) tune) {
  const estimators::Model model = model_of(setup);
  const problems::Natural& form = setup.problem.natural;
  const bool rare = form.performance || form.coordinates == problems::Coordinates::bernoulli;
  const std::vector<double> start = rare ? form.proposal : form.nominal;
  const Share pilot = share_of(setup, "pilot", setup.size_or() / 5, 2);
  const auto run = [=](std::size_t size, RandomBits& bits) {
    Estimate estimate = estimators::importance(
        estimators::proposal(model, tune(model, start, pilot.at(size), bits)), size, bits);
    estimate.evaluations += pilot.at(size);
    return estimate;
  };
  return {.at = at_any_size(run),
          .size = setup.size_or(),
          .unit_weights = true,
          .figures = [=](RandomBits& bits) {
            return parameter_figures(tune(model, start, pilot.given, bits));
          }};
}

}  // namespace

Method make_importance(const Setup& setup) {
  return setup.problem.insurer ? make_path_importance(setup)
                               : weighing(setup, chosen_proposal(setup));
}

Method make_self_normalised(const Setup& setup) {
  return {
      .at = at_any_size([proposal = chosen_proposal(setup)](std::size_t size, RandomBits& bits) {
        return estimators::self_normalised(proposal, size, bits);
      }),
      .size = setup.size_or(),
      .bias_order = 1,
      .exact_error = false,
      .unit_weights = true};
}

Method make_tilted(const Setup& setup) {
  if (setup.problem.insurer) {
    return make_path_importance(setup);
  }
  const estimators::Model model = model_of(setup);
  const std::vector<double>& good = setup.problem.natural.proposal;
  std::optional<double> usual;
  if (!good.empty()) {
    usual =
        std::reduce(good.begin(), good.end()) / static_cast<double>(good.size()) - model.nominal[0];
  }
  return weighing(setup, estimators::tilted(model, setup.spec.real("theta", usual, -1e9, 1e9)));
}

// A step of the net loss is a claim less the premiums since the last. Under the tilt, claims have
// rate 1 - theta and arrive at rate 1 + theta × premium. Ruin is then certain if theta is above
// half the adjustment coefficient.
Method make_path_importance(const Setup& setup) {
  setup.need(setup.problem.insurer.has_value(), "paths with a stopping time");
  const problems::Insurer insurer = setup.problem.insurer.value_or(problems::Insurer{});
  const double adjustment = 1 - 1 / insurer.premium;
  const double theta = setup.spec.real("theta", adjustment, 0.55 * adjustment, 0.999);
  const double claim_rate = 1 - theta;
  const double arrival_rate = 1 + theta * insurer.premium;
  const double cumulant = -std::log(claim_rate * arrival_rate);
  Method method = weighing(
      setup,
      estimators::along_paths(
          {.start = {0},
           .step =
               [=](std::span<double> loss, RandomBits& bits) {
                 const double claim = standard_exponential(bits) / claim_rate;
                 const double step =
                     claim - insurer.premium * standard_exponential(bits) / arrival_rate;
                 loss[0] += step;
                 return cumulant - theta * step;
               },
           .stopped = [=](std::span<const double> loss) { return loss[0] > insurer.reserve; },
           .payoff = [](std::span<const double>) { return 1.0; }}));
  method.unit_weights = false;
  return method;
}

Method make_least_variance(const Setup& setup) { return tuned(setup, estimators::tune_variance); }

Method make_cross_entropy(const Setup& setup) {
  return tuned(setup, estimators::tune_cross_entropy);
}

Method make_multilevel(const Setup& setup) {
  const problems::Natural& form = setup.problem.natural;
  setup.need(static_cast<bool>(form.performance), "a rare event with a level");
  const estimators::Model model = model_of(setup);
  const estimators::Levels levels{.draws = setup.spec.count("draws", 1000, 20, 100'000'000),
                                  .elite = setup.spec.real("elite", 0.1, 0.001, 0.9)};
  const auto climb = [=, level = form.level,
                      performance = estimators::Model{model.family, model.nominal,
                                                      form.performance}](RandomBits& bits) {
    return estimators::tune_multilevel(performance, level, levels, bits);
  };
  const auto run = [=](std::size_t size, RandomBits& bits) {
    const estimators::Climb top = climb(bits);
    Estimate estimate =
        estimators::importance(estimators::proposal(model, top.parameters), size, bits);
    estimate.evaluations += top.levels.size() * levels.draws;
    return estimate;
  };
  const auto figures = [=](RandomBits& bits) {
    const estimators::Climb top = climb(bits);
    std::vector<Figure> all = parameter_figures(top.parameters);
    all.push_back({"levels in that replication", static_cast<double>(top.levels.size())});
    return all;
  };
  return {
      .at = at_any_size(run), .size = setup.size_or(), .unit_weights = true, .figures = figures};
}

Method make_importance_resampling(const Setup& setup) {
  const estimators::WeightedSampler proposal = chosen_proposal(setup);
  const Share kept = share_of(setup, "kept", setup.size_or() / 10, 2);
  return {.at = at_any_size([=](std::size_t size, RandomBits& bits) {
            return estimators::importance_resampling(proposal, size, kept.at(size), bits);
          }),
          .size = setup.size_or(),
          .bias_order = 1,
          .exact_error = false,
          .unit_weights = true};
}

Method make_particle_filter(const Setup& setup) {
  setup.need(setup.problem.hidden.has_value(), "a hidden process with observations");
  const problems::Hidden hidden = setup.problem.hidden.value_or(problems::Hidden{});
  const estimators::StateSpace model{
      .steps = hidden.observations.size(),
      .move =
          [persistence = hidden.persistence](std::size_t time, std::span<double> state,
                                             RandomBits& bits) {
            state[0] = (time == 0 ? 0 : persistence * state[0]) + standard_normal(bits);
          },
      .log_likelihood =
          [=](std::size_t time, std::span<const double> state) {
            return -std::pow((hidden.observations[time] - state[0]) / hidden.noise, 2) / 2;
          }};
  const auto run = [=](std::size_t size, RandomBits& bits) {
    return estimators::particle_filter(
        model, [](std::span<const double> state) { return state[0]; }, size, bits);
  };
  return {.at = at_any_size(run), .size = setup.size_or(), .bias_order = 1, .exact_error = false};
}

}  // namespace assay::estimator
