#include <algorithm>

#include "src/laws/problems/makers.hpp"

namespace assay::problems {
namespace {

// The mean m of N(m,1) at which the second moment, exp(m²) P(Z > level + m), is least.
double best_shift(double level) {
  const auto log_moment = [=](double m) { return m * m + std::log(normal_cdf(-level - m)); };
  double low = 0;
  double high = level + 1;
  for (int step = 0; step < 40; ++step) {
    const double third = (high - low) / 3;
    if (log_moment(low + third) < log_moment(high - third)) {
      high -= third;
    } else {
      low += third;
    }
  }
  return low;
}

void set_chance(Problem& problem, double chance) {
  problem.truth = chance;
  problem.variance = chance * (1 - chance);
}

}  // namespace

Problem normal_tail(spec::Spec& spec) {
  const double level = spec.real("level", 3, 0, 15);
  Problem problem =
      on_normals([=](Point z) { return z[0] >= level ? 1.0 : 0.0; }, {best_shift(level)});
  const double chance = normal_cdf(-level);
  set_chance(problem, chance);
  problem.integrand = [=](Point u) { return 1 - u[0] < chance ? 1.0 : 0.0; };
  problem.natural.performance = [](Point z) { return z[0]; };
  problem.natural.level = level;
  problem.gradient = {
      .names = {"mean"},
      .parameters = {0},
      .truths = {normal_density(level)},
      .response = [=](Point mean,
                      Point u) { return mean[0] + normal_quantile(u[0]) >= level ? 1.0 : 0.0; },
      .step = 0.05,
      .derivatives = [](Point, std::span<double> values) { values[0] = 0; },
      .scores = [](Point u, std::span<double> values) { values[0] = normal_quantile(u[0]); }};
  return problem;
}

// The normal density at level + x over the density of Exp(1) at x. The proposal's mean is that of
// the excess, which is the cross-entropy optimum.
Problem normal_excess(spec::Spec& spec) {
  const double level = spec.real("level", 4, 0, 15);
  const auto ratio = [=](double x) { return normal_density(level + x) * std::exp(x); };
  const double chance = normal_cdf(-level);
  return {.truth = chance,
          .dimension = 1,
          .integrand = [=](Point u) { return ratio(-std::log(u[0])); },
          .natural = {.coordinates = Coordinates::exponential,
                      .nominal = {1},
                      .function = [=](Point x) { return ratio(x[0]); },
                      .proposal = {1 / (normal_density(level) / chance - level)}}};
}

Problem rare_minimum(spec::Spec& spec) {
  const double level = spec.real("level", 0.999, 0.01, 0.999999);
  const std::size_t dimension = spec.count("dimension", 5, 1, 10);
  const double mean_log = -1 - level * std::log(level) / (1 - level);
  Problem problem = on_cube(
      dimension, [=](Point u) { return std::ranges::min(u) >= level ? 1.0 : 0.0; },
      std::vector(dimension, -1 / mean_log));
  set_chance(problem, std::pow(1 - level, static_cast<double>(dimension)));
  problem.size = 2000;
  problem.natural.performance = [](Point u) { return std::ranges::min(u); };
  problem.natural.level = level;
  return problem;
}

Problem ruin(spec::Spec& spec) {
  const double premium = spec.real("premium", 1.25, 1.01, 100);
  const double reserve = spec.real("reserve", 20, 0, 200);
  Problem problem{.size = 200, .insurer = Insurer{premium, reserve}};
  set_chance(problem, std::exp(-(1 - 1 / premium) * reserve) / premium);
  return problem;
}

}  // namespace assay::problems
