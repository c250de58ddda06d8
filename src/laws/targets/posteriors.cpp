// Posteriors, and the models that they come from.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/laws/targets/families.hpp"
#include "src/laws/targets/finite_space.hpp"
#include "src/stats/continuous.hpp"

namespace assay::targets {
namespace {

// The state is (p, lambda).
double zero_inflated_log_likelihood(const ZeroInflatedForm& data, Point state) {
  const double p = state[0];
  const double lambda = state[1];
  return (data.n - data.nonzero) * std::log1p(p * std::expm1(-lambda)) +
         data.nonzero * (std::log(p) - lambda) + data.sum * std::log(lambda);
}

void zero_inflated_prior(std::span<double> state, RandomBits& bits) {
  state[0] = bits.uniform();
  state[1] = -std::log(bits.uniform());
}

Target zero_inflated_posterior(const ZeroInflatedForm& data) {
  const Target prior{
      .log_density = [](Point s) { return -s[1]; }, .dimension = 2, .draw = zero_inflated_prior};
  return {.log_density = [data](Point s) { return zero_inflated_log_likelihood(data, s) - s[1]; },
          .dimension = 2,
          .support = {{0, 1}, {0, HUGE_VAL}},
          .names = {"p", "lambda"},
          .facts = share(
              {.form = data,
               .start = {(data.nonzero + 1) / (data.n + 2), (data.sum + 1) / (data.nonzero + 1)},
               .prior = std::make_shared<const Target>(prior)})};
}

// Its data are the number of nonzero counts and their sum, which are sufficient.
BayesianModel zero_inflated_model(double n) {
  return {.prior = zero_inflated_prior,
          .simulate =
              [n](Point state, RandomBits& bits) {
                std::vector<double> data(2);
                for (auto left = static_cast<std::size_t>(n); left > 0; --left) {
                  const double count =
                      bits.uniform() < state[0] ? reference_poisson(bits, state[1]) : 0;
                  data[0] += count > 0 ? 1 : 0;
                  data[1] += count;
                }
                return data;
              },
          .log_likelihood =
              [n](Point state, Point data) {
                return zero_inflated_log_likelihood({n, data[0], data[1]}, state);
              },
          .dimension = 2,
          .names = {"p", "lambda"}};
}

// The posterior law of the number of counts that are Poisson, with p and lambda integrated out.
std::shared_ptr<const FiniteSpace> latent_law(const ZeroInflatedForm& data) {
  using stats::log_gamma;
  const auto log_mass = [data](Point active) {
    const double k = active[0];
    return log_gamma(k + 1) - log_gamma(k - data.nonzero + 1) - (1 + data.sum) * std::log(1 + k);
  };
  return FiniteSpace::of_box({.log_density = log_mass, .support = {{data.nonzero, data.n}}});
}

struct Regression {
  std::vector<std::vector<double>> design;
  double prior_sd = 0;

  [[nodiscard]] double predictor(std::size_t row, Point coefficients) const {
    return std::inner_product(coefficients.begin(), coefficients.end(), design[row].begin(), 0.0);
  }

  [[nodiscard]] double log_likelihood(Point coefficients, Point outcomes) const {
    // Each factor is at most 2, so one logarithm serves up to a thousand rows.
    double sum = 0;
    double product = 1;
    for (std::size_t row = 0; row < design.size(); ++row) {
      const double margin = (2 * outcomes[row] - 1) * predictor(row, coefficients);
      sum += std::min(margin, 0.0);
      product *= 1 + std::exp(-std::abs(margin));
      if (product > 1e300) {
        sum -= std::log(product);
        product = 1;
      }
    }
    return sum - std::log(product);
  }

  [[nodiscard]] double success(std::size_t row, Point coefficients) const {
    return 1 / (1 + std::exp(-predictor(row, coefficients)));
  }
};

Target regression_prior(const Regression& model) {
  const double sd = model.prior_sd;
  return {.log_density =
              [sd](Point b) {
                return -std::inner_product(b.begin(), b.end(), b.begin(), 0.0) / (2 * sd * sd);
              },
          .dimension = model.design[0].size(),
          .draw =
              [sd](std::span<double> b, RandomBits& bits) {
                for (double& value : b) {
                  value = sd * reference_normal(bits);
                }
              }};
}

Target regression_posterior(const std::shared_ptr<const Regression>& model, Point data) {
  const std::vector<double> outcomes(data.begin(), data.end());
  const double precision = 1 / (model->prior_sd * model->prior_sd);
  const std::size_t dimension = model->design[0].size();
  const auto prior = std::make_shared<const Target>(regression_prior(*model));
  return {.log_density =
              [=](Point b) { return model->log_likelihood(b, outcomes) + prior->log_density(b); },
          .dimension = dimension,
          .gradient =
              [=](Point b, std::span<double> slope) {
                std::ranges::transform(b, slope.begin(), [=](double x) { return -precision * x; });
                for (std::size_t row = 0; row < outcomes.size(); ++row) {
                  const double residual = outcomes[row] - model->success(row, b);
                  for (std::size_t i = 0; i < dimension; ++i) {
                    slope[i] += residual * model->design[row][i];
                  }
                }
              },
          .facts = share({.start = State(dimension), .prior = prior})};
}

BayesianModel regression_model(const std::shared_ptr<const Regression>& model) {
  return {.prior = regression_prior(*model).draw,
          .simulate =
              [model](Point b, RandomBits& bits) {
                std::vector<double> outcomes(model->design.size());
                for (std::size_t row = 0; row < outcomes.size(); ++row) {
                  outcomes[row] = bits.uniform() < model->success(row, b) ? 1 : 0;
                }
                return outcomes;
              },
          .log_likelihood = [model](Point b, Point y) { return model->log_likelihood(b, y); },
          .dimension = model->design[0].size()};
}

Target with_model(Target target, Bayes bayes) {
  Facts facts = *target.facts;
  facts.bayes = std::make_shared<const Bayes>(std::move(bayes));
  target.facts = share(std::move(facts));
  return target;
}

}  // namespace

Target normal_posterior(spec::Spec& spec) {
  const auto n = static_cast<double>(spec.count("n", 10, 2, 1'000'000'000));
  const double mean = spec.real("mean", 0, -1e100, 1e100);
  const double sd = spec.real("sd", 1, 1e-100, 1e100);
  const double squares = (n - 1) * sd * sd;
  return {.log_density =
              [=](Point s) {
                return -(n / 2 + 1) * std::log(s[1]) -
                       (squares + n * (s[0] - mean) * (s[0] - mean)) / (2 * s[1]);
              },
          .dimension = 2,
          .support = {{}, {0, HUGE_VAL}},
          .draw =
              [=](std::span<double> s, RandomBits& bits) {
                s[1] = squares / (2 * reference_gamma(bits, (n - 1) / 2));
                s[0] = mean + std::sqrt(s[1] / n) * reference_normal(bits);
              },
          .names = {"mu", "variance"},
          .facts = share({.form = NormalPosteriorForm{n, mean, sd},
                          .start = {mean, sd * sd},
                          .means = n > 3 ? State{mean, squares / (n - 3)} : State{}})};
}

Target zero_inflated_poisson(spec::Spec& spec) {
  const ZeroInflatedForm data{static_cast<double>(spec.count("n", 100, 1, 100'000)),
                              static_cast<double>(spec.count("nonzero", 26, 0, 100'000)),
                              static_cast<double>(spec.count("sum", 60, 0, 1'000'000'000))};
  if (data.nonzero > data.n || data.sum < data.nonzero || (data.nonzero == 0 && data.sum > 0)) {
    spec.refuse("no n counts have this many nonzero ones and this sum");
  }
  Target target = zero_inflated_posterior(data);
  const auto latent = latent_law(data);
  target.draw = [data, latent](std::span<double> state, RandomBits& bits) {
    latent->draw(state, bits);
    const double active = state[0];
    const double share = reference_gamma(bits, 1 + active);
    state[0] = share / (share + reference_gamma(bits, data.n + 1 - active));
    state[1] = reference_gamma(bits, 1 + data.sum) / (1 + active);
  };
  Facts facts = *target.facts;
  facts.means.resize(2);
  for (std::size_t i = 0; i < latent->size(); ++i) {
    const double active = latent->state(i)[0];
    facts.means[0] += latent->masses()[i] * (1 + active) / (data.n + 2);
    facts.means[1] += latent->masses()[i] * (1 + data.sum) / (1 + active);
  }
  target.facts = share(std::move(facts));
  const auto posterior = [n = data.n](Point other) {
    return completed(zero_inflated_posterior({n, other[0], other[1]}));
  };
  return with_model(target, {zero_inflated_model(data.n), posterior, {data.nonzero, data.sum}});
}

Target logit_posterior(spec::Spec& spec) {
  Regression regression;
  std::vector<double> outcomes{0, 0, 1, 0, 0, 0, 1, 0, 1, 0, 1, 0, 0, 1, 1, 1, 0, 1, 1, 1};
  if (spec.has("x") || spec.has("y")) {
    regression.design = spec.matrix("x");
    outcomes = spec.reals("y");
  } else {
    for (int row = 0; row < 20; ++row) {
      regression.design.push_back({1, (row - 9.5) / 10, row % 2 == 0 ? 0.5 : -0.5});
    }
  }
  regression.prior_sd = spec.real("prior_sd", 10, 1e-6, 1e6);
  if (outcomes.size() != regression.design.size() ||
      std::ranges::any_of(outcomes, [](double y) { return y != 0 && y != 1; })) {
    spec.refuse("y must hold a 0 or a 1 for each row of x");
  }
  const auto model = std::make_shared<const Regression>(std::move(regression));
  const auto posterior = [model](Point data) {
    return completed(regression_posterior(model, data));
  };
  return with_model(posterior(outcomes), {regression_model(model), posterior, outcomes});
}

}  // namespace assay::targets
