// Targets and kernels against values from theory, quadrature and enumeration.
#include <algorithm>
#include <cmath>
#include <numbers>
#include <random>

#include "assay/samplers/kernels.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/kernels/transitions.hpp"
#include "src/laws/targets/finite_space.hpp"
#include "test/helpers.hpp"
#include "tests_battery/mcmc/flow.hpp"

namespace assay::testing {
namespace {

using targets::Point;

// The mean of a function over exact draws lies within five standard errors of `truth`.
void check_draws(const Target& target, const std::function<double(Point)>& function, double truth,
                 int count = 40'000) {
  Generator generator("pcg64");
  RandomBits bits(generator);
  targets::State state(target.dimension);
  double sum = 0;
  double squares = 0;
  for (int i = 0; i < count; ++i) {
    target.draw(state, bits);
    const double error = function(state) - truth;
    sum += error;
    squares += error * error;
  }
  INFO(target.name << ": mean " << truth + sum / count << " for " << truth);
  CHECK(std::abs(sum) < 5 * std::sqrt(squares));
}

double exact_mean(const Target& target, const std::function<double(Point)>& function) {
  const targets::FiniteSpace& space = *target.facts->space;
  double sum = 0;
  for (std::size_t i = 0; i < space.size(); ++i) {
    sum += space.masses()[i] * function(space.state(i));
  }
  return sum;
}

Figure kernel_figure(const std::string& kernel, const std::string& target, std::string_view name) {
  const Result result = run_check({"mcmc", {kernel}, {{"target", target}}},
                                  {.only = {"invariance"}, .count = 20'000, .keep_going = true});
  const auto figure = std::ranges::find(result.figures, name, &Figure::name);
  REQUIRE(figure != result.figures.end());
  return *figure;
}

double first_of(Point x) { return x[0]; }
double second_of(Point x) { return x[1]; }

}  // namespace

TEST_CASE("finite targets have their exact sums") {
  const Target ising = make_target("ising");
  CHECK(std::abs(ising.facts->space->log_total() - 14.561093) < 1e-6);
  CHECK(std::abs(exact_mean(ising, ising.log_density) / 0.4 / 16 - 1.379116) < 1e-6);
  const Target eggbox = make_target("eggbox");
  CHECK(std::abs(exact_mean(eggbox, eggbox.log_density) - 0.2425) < 1e-6);
  CHECK(make_target("tables").facts->space->size() == 13139);
  CHECK(std::abs(make_target("linear(m=10)").facts->means[0] - 7) < 1e-12);
}

TEST_CASE("exact draws have their targets' moments") {
  const Target modes = make_target("two_modes");
  check_draws(modes, first_of, 1.859966);
  check_draws(modes, [](Point x) { return x[0] * x[1]; }, 1.131580);
  const Target disc = make_target("normal_outside_disc");
  check_draws(disc, first_of, 3.656611);
  check_draws(disc, [](Point x) { return x[0] + x[1] < 0 ? 1 : 0; }, 0.0186);
  const Target zeros = make_target("zero_inflated_poisson");
  CHECK(std::abs(zeros.facts->means[0] - 0.313213) < 1e-6);
  CHECK(std::abs(zeros.facts->means[1] - 1.925353) < 1e-6);
  check_draws(zeros, first_of, 0.313213);
  check_draws(zeros, second_of, 1.925353);
  // A t with 9 degrees of freedom has variance 9/7, and a chi-square has mean 9.
  const Target sample = make_target("normal_posterior(n=10,mean=3,sd=2)");
  check_draws(sample, [](Point x) { return 10 * (x[0] - 3) * (x[0] - 3) / 4; }, 9.0 / 7);
  check_draws(sample, [](Point x) { return 9 * 4 / x[1]; }, 9);
  check_draws(make_target("bivariate_normal(rho=-0.7)"), [](Point x) { return x[0] * x[1]; }, -0.7);
  check_draws(make_target("gamma(shape=2,scale=3)"), first_of, 6);
  check_draws(make_target("geometric(p=0.2)"), first_of, 5);
  // The mean of the sum over edges on a 5 by 5 torus, by transfer matrices in NumPy.
  const Target ising = make_target("ising(side=5,beta=0.3)");
  check_draws(ising, [&](Point s) { return ising.log_density(s) / 0.3; }, 19.316464, 4000);
}

TEST_CASE("draws are found for a bare log-density") {
  const auto found = [](const std::string& formula, std::vector<std::string> variables,
                        std::vector<Support> support = {}, bool integer = false) {
    Target target = targets::with_draws(
        targets::formula_target(formula, std::move(variables), std::move(support), integer));
    REQUIRE(target.draw);
    return target;
  };
  check_draws(found("-(x^2*y^2+x^2+y^2-8*x-8*y)/2", {"x", "y"}), first_of, 1.859966);
  check_draws(
      found("-(x-1000)^2/2e-4", {"x"}), [](Point x) { return std::pow(x[0] - 1000, 2); }, 1e-4);
  // The narrow mode holds 1/31 of the mass.
  check_draws(
      found("log(exp(-(x-20)^2)+0.1*exp(-9*(x+20)^2))", {"x"}),
      [](Point x) { return x[0] < 0 ? 1 : 0; }, 1.0 / 31);
  check_draws(found("-k*log(2)", {"k"}, {{0, HUGE_VAL}}, true), first_of, 1);
  CHECK_FALSE(targets::with_draws(targets::formula_target("0", {"x"}, {}, false)).draw);
}

TEST_CASE("kernels have the figures that theory gives") {
  for (const double step : {0.5, 2.4, 10.0}) {
    const Figure rate = kernel_figure("random_walk(step=" + std::to_string(step) + ")", "normal",
                                      "acceptance rate");
    CHECK(std::abs(rate.value - 2 / std::numbers::pi * std::atan(2 / step)) < 0.004);
  }
  CHECK(kernel_figure("gibbs", "two_modes", "acceptance rate").value == 1);
  // Exp(1) is at most twice Exp(1/2), and the rate is 2/3 by integration.
  CHECK(std::abs(kernel_figure("independence(proposal=exponential(rate=0.5))", "exponential",
                               "acceptance rate")
                     .value -
                 2.0 / 3) < 0.005);
  CHECK(
      std::abs(
          kernel_figure("gibbs", "bivariate_normal(rho=0.9)", "lag-1 autocorrelation of x").value -
          0.81) < 0.015);
  CHECK(std::abs(kernel_figure("mala", "normal", "variance of x").value - 1) < 0.05);
  CHECK(std::abs(kernel_figure("mala(adjusted=false)", "normal", "variance of x").value - 4.0 / 3) <
        0.07);
  // On 1..3 the flows each way are 1/12 and 1/6.
  const Figure exact = kernel_figure("random_walk", "linear(m=3)", "acceptance rate");
  CHECK(std::abs(exact.expected.value_or(0) - 0.5) < 1e-12);
}

TEST_CASE("following a kernel's choices gives its transition matrix") {
  // P(i, j) = min(q(i, j), q(j, i) j / i), and the rest stays.
  const Target target = make_target("linear(m=3)");
  const kernels::Update update = kernels::make_recipe(
      "metropolis_hastings(proposal=[[0,0.5,0.5],[0.2,0,0.8],[0.9,0.1,0]])")(target);
  const auto rows = kernels::exact_transitions(update.move, *target.facts->space)
                        .value_or(kernels::Transitions());
  const std::vector<std::vector<double>> truth{
      {0.1, 0.4, 0.5}, {0.2, 0.65, 0.15}, {1.0 / 6, 0.1, 11.0 / 15}};
  REQUIRE(rows.size() == 3);
  for (std::size_t i = 0; i < 3; ++i) {
    REQUIRE(rows[i].size() == 3);
    for (const auto& [j, probability] : rows[i]) {
      CHECK(std::abs(probability - truth[i][j]) < 1e-14);
    }
  }
  CHECK_FALSE(
      kernels::exact_transitions(kernels::make_recipe("slice")(target).move, *target.facts->space));
}

TEST_CASE("the net flow has the sign test's p-value") {
  mcmc::Flow flow{"x", mcmc::Classes::of({0, 1})};
  flow.counts[0] = {500, 70};
  flow.counts[1] = {30, 400};
  std::vector<Outcome> outcomes;
  mcmc::look_at_flows(mcmc::invariance_test, {flow}, "", 6, outcomes);
  // scipy.stats.binomtest(70, 100).
  CHECK(std::abs(outcomes[0].log10_p - std::log10(7.85013964559367e-05)) < 1e-6);
}

TEST_CASE("a kernel runs on any engine, with a caller's own proposal or conditionals") {
  const auto long_run_mean = [](Kernel kernel, std::vector<double> state, std::size_t i) {
    std::minstd_rand engine(7);
    double sum = 0;
    for (int step = 0; step < 50'000; ++step) {
      kernel(state, engine);
      sum += state[i];
    }
    return sum / 50'000;
  };
  const Target gamma{.log_density = [](Point x) { return std::log(x[0]) - x[0]; }};
  const Proposal scaling{.draw = [](std::span<double> x,
                                    RandomBits& bits) { x[0] *= std::exp(standard_normal(bits)); },
                         .log_density = [](Point /*from*/, Point to) { return -std::log(to[0]); }};
  CHECK(std::abs(long_run_mean(Kernel(scaling, gamma), {1}, 0) - 2) < 0.08);
  CHECK(std::abs(long_run_mean(Kernel("mala", gamma), {1}, 0) - 2) < 0.15);
  const Target shifted{
      .log_density = [](Point /*x*/) { return 0.0; },
      .dimension = 2,
      .conditional = [](Point x, std::size_t i,
                        RandomBits& bits) { return 1 + x[1 - i] / 2 + standard_normal(bits); }};
  CHECK(std::abs(long_run_mean(Kernel("gibbs", shifted), {0, 0}, 1) - 2) < 0.05);
  // The posterior mean of the slope, on a grid in NumPy.
  const Kernel logit("random_walk(df=10,shape=curvature)", make_target("logit_posterior"));
  CHECK(std::abs(long_run_mean(logit, {0, 0, 0}, 1) - 2.6156) < 0.12);
  CHECK_THAT(error_of([&] { long_run_mean(logit, {0}, 0); }), has("has 1 coordinates"));
}

}  // namespace assay::testing
