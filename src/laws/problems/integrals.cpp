// Integrals in one or two dimensions. Answers without a formula are by quadrature at 20 digits.
#include <fmt/format.h>

#include "src/laws/problems/makers.hpp"
#include "src/spec/formula.hpp"

namespace assay::problems {
namespace {

// Each coordinate is a control.
Problem known_integral(std::size_t dimension, const Function& integrand,
                       std::optional<double> truth, std::vector<double> proposal) {
  Problem problem = on_cube(dimension, integrand, std::move(proposal));
  problem.truth = truth;
  problem.controls.reserve(dimension);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    problem.controls.push_back({[axis](Point u) { return u[axis]; }, 0.5});
  }
  return problem;
}

}  // namespace

Problem exp_sqrt(spec::Spec& /*spec*/) {
  Problem problem = known_integral(1, [](Point u) { return std::exp(std::sqrt(u[0])); }, 2, {1.2});
  problem.variance = (std::exp(2.0) - 7) / 2;
  return problem;
}

Problem minus_log(spec::Spec& /*spec*/) {
  Problem problem = known_integral(1, [](Point u) { return -std::log(u[0]); }, 1, {0.5});
  problem.variance = 1;
  return problem;
}

Problem singular(spec::Spec& /*spec*/) {
  const double truth = 1.4581683676075002;
  Problem problem = known_integral(
      1, [](Point u) { return std::exp(-0.49 * std::log(u[0]) - u[0]); }, truth, {0.51});
  // The mean square is the sum of (-2)^k / (k! (k + 0.02)).
  double square = 0;
  double term = 1;
  for (int k = 0; k < 30; ++k) {
    square += term / (k + 0.02);
    term *= -2.0 / (k + 1);
  }
  problem.variance = square - truth * truth;
  return problem;
}

Problem sine_ratio(spec::Spec& /*spec*/) {
  return known_integral(
      2, [](Point u) { return std::sin(u[0]) * std::exp(-u[0] - u[1]) / std::log1p(u[0]); },
      0.45495236496336716, {0.85, 0.8});
}

Problem bell(spec::Spec& /*spec*/) {
  const auto square = [](Point u) { return (4 * u[0] - 2) * (4 * u[0] - 2); };
  Problem problem = on_cube(1, [=](Point u) { return 4 * std::exp(-square(u) / 2); }, {1.15});
  problem.truth = (2 * normal_cdf(2) - 1) / normal_density(0);
  problem.controls = {{square, 4.0 / 3}};
  return problem;
}

// With x = 2z - 1, the rest of the integrand is the density of z, up to a constant.
Problem log_bell(spec::Spec& /*spec*/) {
  const double constant = 2 / normal_density(0);
  Problem problem =
      on_normals([=](Point z) { return constant * std::log(std::abs(2 * z[0] - 1)); }, {0.1});
  problem.truth = 0.89199112485583606;
  problem.size = 4000;
  return problem;
}

// X = 2 Z1, and Y = 1 + 3X/4 + an independent normal of variance 27/4.
Problem normal_ratio(spec::Spec& /*spec*/) {
  Problem problem = on_normals(
      [](Point z) { return (1 + 1.5 * z[0] + std::sqrt(6.75) * z[1]) / (1 + 2 * std::abs(z[0])); },
      {0.1, 0.3});
  problem.truth = 0.47190169533452899;
  problem.size = 4000;
  problem.controls = {{[](Point u) { return normal_quantile(u[1]); }, 0},
                      {[](Point u) { return normal_quantile(u[0]); }, 0}};
  problem.conditioned = {
      .dimension = 1,
      .conditions = 1,
      .condition = [](Point u, std::span<double> x) { x[0] = 2 * normal_quantile(u[0]); },
      .expectation = [](Point x) { return (1 + 0.75 * x[0]) / (1 + std::abs(x[0])); }};
  return problem;
}

Problem lognormal_mean(spec::Spec& spec) {
  const double sdlog = spec.real("sdlog", 1, 1e-3, 10);
  Problem problem = on_normals([=](Point z) { return std::exp(sdlog * z[0]); }, {0.8 * sdlog});
  problem.truth = std::exp(sdlog * sdlog / 2);
  problem.variance = std::exp(sdlog * sdlog) * std::expm1(sdlog * sdlog);
  problem.size = 4000;
  return problem;
}

Problem ratio_of_means(spec::Spec& /*spec*/) {
  return {.truth = 1 / (std::numbers::e - 1),
          .dimension = 1,
          .of_means = {.count = 2,
                       .integrands =
                           [](Point u, std::span<double> values) {
                             values[1] = std::exp(u[0]);
                             values[0] = u[0] * values[1];
                           },
                       .function = [](Point means) { return means[0] / means[1]; }}};
}

Problem integral(spec::Spec& spec) {
  const std::string text = spec.text("of");
  const std::size_t dimension = spec.count("dimension", 1, 1, 100);
  std::vector<std::string> variables(dimension);
  for (std::size_t axis = 0; axis < dimension; ++axis) {
    variables[axis] = fmt::format("x{}", axis + 1);
  }
  if (dimension == 1) {
    variables.emplace_back("x");
  }
  const spec::Formula formula("the integrand", text, variables);
  const auto integrand = [formula](Point u) {
    return u.size() == 1 ? formula({u[0], u[0]}) : formula(u);
  };
  Problem problem = known_integral(dimension, integrand, std::nullopt, {});
  problem.size = 4000;
  return problem;
}

}  // namespace assay::problems
