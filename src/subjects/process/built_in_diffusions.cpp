// The built-in Gaussian processes and diffusions.
#include <fmt/format.h>

#include <cmath>

#include "samplers/processes/named.hpp"
#include "src/laws/paths/named.hpp"
#include "src/subjects/process/built_ins.hpp"

namespace assay::process::built_in {
namespace {

using Input = std::span<const double>;
using Output = std::span<double>;

template <class Drift, class Diffusion>
processes::Sde scalar_sde(const processes::State& start, Drift drift, Diffusion diffusion) {
  return {start, [=](double, Input x, Output a) { a[0] = drift(x[0]); },
          [=](double, Input x, Output b) { b[0] = diffusion(x[0]); }};
}

// The slips that scale the noise. `law` writes the specification for another sigma.
template <class Law>
std::vector<Slip> noise_slips(double sigma, double dt, Law law) {
  return {{"The noise is scaled by dt, not by its square root.", law(sigma * std::sqrt(dt))},
          {"The noise is not scaled by the square root of dt.", law(sigma / std::sqrt(dt))},
          {"Sigma is taken for a variance.", law(std::sqrt(sigma))},
          {"The variance is used where sigma belongs.", law(sigma * sigma)}};
}

processes::Gaussian read_kernel(Spec& spec) {
  const spec::Formula covariance("covariance", spec.text("covariance"), {"s", "t"});
  const spec::Formula mean("mean", spec.text("mean", "0"), {"t"});
  return {[covariance](double s, double t) { return covariance({s, t}); }, mean};
}

processes::Sde::Coefficient coefficient_of(Formulas formulas) {
  return [formulas = std::move(formulas), values = std::vector<double>()](double t, Input x,
                                                                          Output out) mutable {
    values.assign(x.begin(), x.end());
    values.push_back(t);
    for (std::size_t i = 0; i < out.size(); ++i) {
      out[i] = formulas.entries[i](values);
    }
  };
}

Model gaussian_process(Spec& spec) { return make_model(read_kernel(spec)); }

Model conditioned_gaussian(Spec& spec) {
  processes::Gaussian model = read_kernel(spec);
  model.observed_times = spec.reals("times");
  model.observed_values = spec.reals("values");
  model.noise = spec.real("noise", 0, 0, 1e100);
  if (spec.has("weights")) {
    model.weights = spec.matrix("weights");
  }
  return make_model(std::move(model));
}

Model stationary_gaussian(Spec& spec) {
  return make_model(processes::StationaryGaussian{
      spec::Formula("autocovariance", spec.text("autocovariance"), {"h"}),
      any_number(spec, "mean", 0)});
}

Model gauss_markov(Spec& spec) {
  const Formulas covariance(spec, "covariance", {"s", "t"});
  const std::size_t d = covariance.rows;
  if (covariance.entries.size() != d * d) {
    spec.refuse("covariance must be one formula, or a square matrix of them");
  }
  processes::GaussMarkov model{[covariance, d](std::size_t i, double s, std::size_t j, double t) {
                                 return covariance.entries[i * d + j]({s, t});
                               },
                               {},
                               d};
  if (spec.has("mean")) {
    const Formulas mean(spec, "mean", {"t"});
    if (mean.entries.size() != d) {
      spec.refuse(fmt::format("mean needs {} formulas, one for each row of covariance", d));
    }
    model.mean = [mean](std::size_t i, double t) { return mean.entries[i](t); };
  }
  return make_model(std::move(model));
}

Model brownian_motion(Spec& spec) {
  const double mu = any_number(spec, "mu", 0);
  const double sigma = positive(spec, "sigma", 1);
  const std::size_t d = spec.small("dimension", 1, 1, 64);
  const Start start(spec, processes::State(d));
  Model model{.simulator = processes::brownian_motion(start.state, mu, sigma),
              .claim = {paths::brownian_motion(d, mu, sigma), d}};
  model.slips = [=](double dt) {
    const auto law = [&](double drift, double noise) {
      return fmt::format("brownian_motion(mu={},sigma={},dimension={})", drift, noise, d);
    };
    std::vector<Slip> slips = noise_slips(sigma, dt, [&](double other) { return law(mu, other); });
    slips.push_back({"The drift is not scaled by dt.", law(mu / dt, sigma)});
    return slips;
  };
  if (d == 1) {
    model.sde = scalar_sde(start.state, [=](double) { return mu; }, [=](double) { return sigma; });
  }
  return start.claimed_by(std::move(model));
}

Model brownian_bridge(Spec& spec) {
  const double start = any_number(spec, "start", 0);
  const double end = any_number(spec, "end", 0);
  const double duration = positive(spec, "duration", 1);
  const double sigma = positive(spec, "sigma", 1);
  const auto simulate = spec.choice("method", {"steps", "pinning"}) == "steps"
                            ? processes::bridge_by_steps
                            : processes::bridge_by_pinning;
  Model model{.simulator = simulate(start, end, duration, sigma),
              .claim = {paths::brownian_bridge(end, duration, sigma)},
              .pinned = {{start}},
              .horizon = duration,
              .ends = true};
  if (spec.has("start")) {
    model.claim.start = model.pinned;
  }
  return model;
}

Model bridge_maximum(Spec& spec) {
  const double end = any_number(spec, "end", 0);
  if (end > 1e4) {
    spec.refuse("end must be at most 1e4; beyond it, doubles cannot tell the maximum from the end");
  }
  return {.family = Family::chain,
          .simulator = processes::bridge_maxima(end),
          .claim = {paths::bridge_maxima(end)}};
}

Model gbm(Spec& spec) {
  const double mu = any_number(spec, "mu", 0);
  const double sigma = positive(spec, "sigma", 1);
  const Start start(spec, {1});
  if (start.state[0] <= 0) {
    spec.refuse("start must be above 0");
  }
  Model model{
      .simulator = processes::geometric_motion(start.state[0], mu, sigma),
      .claim = {paths::geometric_motion(mu, sigma)},
      .sde = scalar_sde(
          start.state, [=](double x) { return mu * x; }, [=](double x) { return sigma * x; })};
  model.slips = [=](double dt) {
    const auto law = [](double drift, double noise) {
      return fmt::format("gbm(mu={},sigma={})", drift, noise);
    };
    std::vector<Slip> slips = noise_slips(sigma, dt, [&](double other) {
      return law(mu + (other * other - sigma * sigma) / 2, other);
    });
    slips.insert(
        slips.end(),
        {{"The -sigma^2/2 is left out of the exponent.", law(mu + sigma * sigma / 2, sigma)},
         {"The sigma^2/2 in the exponent is added, not subtracted.",
          law(mu + sigma * sigma, sigma)},
         {"The sigma^2 in the exponent is not halved.", law(mu - sigma * sigma / 2, sigma)},
         {"The paths come from Euler's scheme, not the exact step.",
          fmt::format("sde(drift={}*x,diffusion={}*x)", mu, sigma)}});
    return slips;
  };
  return start.claimed_by(std::move(model));
}

Model ou(Spec& spec) {
  const double theta = positive(spec, "theta", 1);
  const double mean = any_number(spec, "mean", 0);
  const double sigma = positive(spec, "sigma", 1);
  const Start start(spec, {mean});
  Model model{.simulator = processes::ornstein_uhlenbeck(start.state[0], theta, mean, sigma),
              .claim = {paths::ornstein_uhlenbeck(theta, mean, sigma)},
              .horizon = 8 / theta,
              .sde = scalar_sde(
                  start.state, [=](double x) { return theta * (mean - x); },
                  [=](double) { return sigma; })};
  model.slips = [=](double dt) {
    const auto law = [&](double pull, double noise) {
      return fmt::format("ou(theta={},mean={},sigma={})", pull, mean, noise);
    };
    std::vector<Slip> slips =
        noise_slips(sigma, dt, [&](double other) { return law(theta, other); });
    slips.insert(slips.end(),
                 {{"Sigma is taken for the stationary standard deviation.",
                   law(theta, sigma * std::sqrt(2 * theta))},
                  {"Theta is taken for a time, not a rate.", law(1 / theta, sigma)},
                  {"The paths come from Euler's scheme, not the exact step.",
                   fmt::format("sde(drift={}*({}-x),diffusion={})", theta, mean, sigma)}});
    return slips;
  };
  return start.claimed_by(std::move(model));
}

Model cir(Spec& spec) {
  const double theta = positive(spec, "theta", 1);
  const double mean = positive(spec, "mean", 1);
  const double sigma = positive(spec, "sigma", 1);
  const Start start(spec, {mean});
  if (start.state[0] < 0) {
    spec.refuse("start may not be negative");
  }
  Model model{.simulator = processes::cox_ingersoll_ross(start.state[0], theta, mean, sigma),
              .claim = {paths::cox_ingersoll_ross(theta, mean, sigma)},
              .horizon = 8 / theta,
              .cost = 8,
              .sde = scalar_sde(
                  start.state, [=](double x) { return theta * (mean - x); },
                  [=](double x) { return sigma * std::sqrt(std::max(x, 0.0)); })};
  model.slips = [=](double) {
    return std::vector<Slip>{
        {"The paths come from Euler's scheme, not the exact step.",
         fmt::format("sde(drift={}*({}-x),diffusion={}*sqrt(max(x,0)))", theta, mean, sigma)}};
  };
  return start.claimed_by(std::move(model));
}

Model sde(Spec& spec) {
  const std::size_t d = spec.items("drift").size();
  std::vector<std::string> variables = coordinate_names(d);
  variables.emplace_back("t");
  Formulas drift(spec, "drift", variables);
  Formulas diffusion(spec, "diffusion", variables);
  if (drift.entries.size() != d || diffusion.rows != d) {
    spec.refuse(fmt::format(
        "drift must be a list of formulas, and diffusion must have a row for each of the {}", d));
  }
  const std::size_t noises = diffusion.entries.size() / d;
  const Start start(spec, processes::State(d, 1));
  Model model = make_model(processes::Sde{start.state, coefficient_of(std::move(drift)),
                                          coefficient_of(std::move(diffusion)), noises});
  model.cost = 1.5;
  return start.claimed_by(std::move(model));
}

Model duffing_van_der_pol(Spec& spec) {
  const Start start(spec, {-2, 0});
  const auto drift = [](double, Input x, Output a) {
    a[0] = x[1];
    a[1] = x[0] - x[0] * x[0] * x[0] - x[1];
  };
  const auto diffusion = [](double, Input x, Output b) {
    b[0] = 0;
    b[1] = x[0] / 2;
  };
  Model model = make_model(processes::Sde{start.state, drift, diffusion});
  model.steps = 1000;
  return start.claimed_by(std::move(model));
}

}  // namespace

std::vector<Definition> diffusions() {
  return {
      {"gaussian_process", gaussian_process, "any mean and covariance kernel",
       "covariance, a formula in s and t; mean=0, a formula in t. Drawn as the mean plus a "
       "square root of the covariance times normals."},
      {"conditioned_gaussian", conditioned_gaussian, "a Gaussian process given observations",
       "covariance and mean=0 as for gaussian_process; times=[..] and values=[..] of the "
       "observations; noise=0, their variance; weights=[[..]], if each observation is a "
       "weighted sum over the times. A free path is corrected by the Kalman gain."},
      {"stationary_gaussian", stationary_gaussian, "long stationary paths by circulant embedding",
       "autocovariance, a formula in the lag h; mean=0. The times must be evenly spaced."},
      {"gauss_markov", gauss_markov, "a Gaussian Markov process, step by step",
       "covariance, a formula for s <= t, or a matrix whose entry i,j is the covariance of "
       "xi(s) and xj(t); mean, a formula in t or a list of them."},
      {"brownian_motion", brownian_motion, "Brownian motion with drift",
       "mu=0, sigma=1, dimension=1, start=0. Coordinates are independent."},
      {"brownian_bridge", brownian_bridge, "Brownian motion pinned at its end",
       "start=0, end=0, duration=1, sigma=1; method=steps or pinning."},
      {"bridge_maximum", bridge_maximum, "maxima of Brownian bridges",
       "end=0, up to 1e4. Each value is the maximum of a new standard bridge from 0 to end on "
       "[0,1]."},
      {"gbm", gbm, "geometric Brownian motion",
       "mu=0, sigma=1, start=1: dX = mu X dt + sigma X dW, by its exact step."},
      {"ou", ou, "the Ornstein-Uhlenbeck process",
       "theta=1, mean=0, sigma=1, start=mean: dX = theta (mean - X) dt + sigma dW, by its "
       "exact step."},
      {"cir", cir, "the Cox-Ingersoll-Ross process",
       "theta=1, mean=1, sigma=1, start=mean: dX = theta (mean - X) dt + sigma sqrt(X) dW, "
       "by its exact step."},
      {"sde", sde, "any SDE, by Euler-Maruyama",
       "drift and diffusion, formulas in x and t; start=1. In several dimensions they are "
       "formulas in x1, x2, ...: drift is a list, and diffusion a matrix with a column for "
       "each noise. As a law it is the Euler chain on the times of the snapshots."},
      {"duffing_van_der_pol", duffing_van_der_pol, "a noisy oscillator, by Euler-Maruyama",
       "start=[-2,0]: dX = Y dt, dY = (X - X^3 - Y) dt + X dW / 2. The step is 0.001."}};
}

}  // namespace assay::process::built_in
