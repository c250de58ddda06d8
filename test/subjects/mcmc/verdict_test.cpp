// Defects fail, and their repairs pass.
#include <algorithm>
#include <numeric>
#include <random>

#include "test/helpers.hpp"
#include "test/subjects/mcmc/mutants.hpp"

namespace assay::testing {
namespace {

bool kernel_failed(const Result& result, std::string_view test) {
  return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
    return outcome.test == test && outcome.verdict == Verdict::fail;
  });
}

// A shorter relaxation time than the usual one only saves time.
const KernelSettings impatient{.relaxation = 2000};

// Five observations of N(theta, 1), with a standard normal prior.
BayesianModel normal_mean_model() {
  return {.prior = [](Coordinates theta, RandomBits& bits) { theta[0] = standard_normal(bits); },
          .simulate =
              [](std::span<const double> theta, RandomBits& bits) {
                std::vector<double> data(5);
                std::ranges::generate(data, [&] { return theta[0] + standard_normal(bits); });
                return data;
              },
          .log_likelihood =
              [](std::span<const double> theta, std::span<const double> data) {
                double sum = 0;
                for (const double y : data) {
                  sum -= (y - theta[0]) * (y - theta[0]) / 2;
                }
                return sum;
              }};
}

// An autoregression around the posterior of the first `used` observations.
auto posterior_step(std::size_t used, double memory) {
  return [=](Coordinates theta, std::span<const double> data, RandomBits& bits) {
    const auto precision = static_cast<double>(used + 1);
    const double mean = std::accumulate(data.begin(), data.first(used).end(), 0.0) / precision;
    theta[0] = mean + memory * (theta[0] - mean) +
               std::sqrt((1 - memory * memory) / precision) * standard_normal(bits);
  };
}

}  // namespace

TEST_CASE("kernels that lose their target fail, and their repairs pass") {
  std::vector<KernelMutant> mutants = known_biased_kernels();
  std::ranges::move(other_biased_kernels(), std::back_inserter(mutants));
  for (const KernelMutant& mutant : mutants) {
    INFO(mutant.name);
    const Result broken = mutant.test(true, {.only = {"support,invariance"}});
    CHECK(broken.verdict == Verdict::fail);
    const Result repaired =
        mutant.test(false, {.count = std::min<std::uint64_t>(broken.count, 65'536)});
    INFO(repaired.reason << findings(repaired));
    CHECK(repaired.passed());
  }
}

TEST_CASE("kernels that keep their target but are reducible fail for that alone") {
  for (const KernelMutant& mutant : stuck_kernels()) {
    INFO(mutant.name);
    const Result broken = mutant.test(true, {.count = 2000, .keep_going = true}, impatient);
    CHECK(kernel_failed(broken, "movement"));
    CHECK_FALSE(kernel_failed(broken, "invariance"));
    const Result repaired = mutant.test(false, {.count = 2000}, impatient);
    INFO(repaired.reason << findings(repaired));
    CHECK(repaired.passed());
  }
}

TEST_CASE("a correct slow kernel passes or is inconclusive") {
  const auto verdict = [](const std::string& kernel, const std::string& target) {
    return run_check({"mcmc", {kernel}, {{"target", target}}}, {.count = 2000}).verdict;
  };
  CHECK(verdict("random_walk(step=0.1)", "normal") == Verdict::pass);
  CHECK(verdict("gibbs", "bivariate_normal(rho=0.995)") == Verdict::pass);
  CHECK(verdict("random_walk(step=1e-7)", "normal") == Verdict::inconclusive);
  CHECK(verdict("gibbs", "bivariate_normal(rho=0.9999999)") == Verdict::inconclusive);
  CHECK(verdict("random_walk", "poisson(mean=1e10)") == Verdict::inconclusive);
  // The matrix proves that the valley can be crossed.
  CHECK(verdict("random_walk", "categorical(weights=[1,1e-12,1])") == Verdict::inconclusive);
  const Result lazy = test_kernel(
      [](Coordinates x, RandomBits& bits) {
        x[0] = bits.uniform() < 1e-5 ? standard_normal(bits) : x[0];
      },
      make_target("normal"), {.count = 2000});
  CHECK(lazy.verdict == Verdict::inconclusive);
}

TEST_CASE("only a claim of reversibility is tested for it") {
  const Target circle = make_target("uniform");
  const auto turn = [](Coordinates x, RandomBits& bits) {
    x[0] = std::fmod(x[0] + 0.1 * bits.uniform(), 1.0);
  };
  CHECK(test_kernel(turn, circle, {.count = 2000}).passed());
  const Result claimed = test_kernel(turn, circle, {.count = 2000}, {.reversible = true});
  CHECK(kernel_failed(claimed, "rank"));
  CHECK(kernel_failed(claimed, "detailed_balance"));
  CHECK_FALSE(kernel_failed(claimed, "invariance"));
}

TEST_CASE("a caller's kernel on a finite space is tested state by state") {
  const Target thirds{
      .log_density = [](auto /*k*/) { return 0.0; }, .support = {{0, 2}}, .integer = true};
  const auto round = [](Coordinates k, RandomBits& bits) {
    k[0] = std::fmod(k[0] + (bits.uniform() < 0.7 ? 1 : 2), 3.0);
  };
  const Result claimed = test_kernel(round, thirds, {.count = 2000}, {.reversible = true});
  CHECK_THAT(findings(claimed), has("the other way"));
  CHECK_FALSE(kernel_failed(claimed, "stationary"));
  const auto uneven = [](Coordinates k, RandomBits& bits) {
    k[0] = std::floor(2.5 * bits.uniform());
  };
  CHECK(kernel_failed(test_kernel(uneven, thirds, {.count = 2000}), "stationary"));
}

TEST_CASE("a state that is not a number fails, and says where it came from") {
  const Result result = test_kernel(
      [](Coordinates x, RandomBits& bits) { x[0] = x[0] > 2 ? NAN : standard_normal(bits); },
      make_target("normal"));
  CHECK(kernel_failed(result, "support"));
  CHECK_THAT(findings(result), has("to nan"));
}

TEST_CASE("a kernel that holds its state as float32 passes") {
  const Target target = make_target("gamma(shape=2)");
  const auto step = [&](Coordinates x, RandomBits& bits) {
    x[0] = static_cast<float>(x[0]);
    offer(x, {static_cast<float>(x[0] + 5 * standard_normal(bits))}, target, bits);
  };
  const Result result = test_kernel(step, target, {.count = 20'000}, {.reversible = true});
  INFO(findings(result));
  CHECK(result.passed());
}

TEST_CASE("a quantity that is constant but for rounding fails nothing") {
  // Draws and steps round the sum of the two shares differently.
  const Target shares{.log_density = [](auto x) { return 1e-15 * (x[0] + x[1]); },
                      .dimension = 2,
                      .draw =
                          [](Coordinates x, RandomBits& bits) {
                            x[0] = bits.uniform();
                            x[1] = 1 - x[0];
                          }};
  const auto step = [](Coordinates x, RandomBits& bits) {
    const double a = standard_exponential(bits);
    const double b = standard_exponential(bits);
    x[0] = a / (a + b);
    x[1] = b / (a + b);
  };
  CHECK(test_kernel(step, shares, {.count = 5000}, {.reversible = true}).passed());
}

TEST_CASE("draws that keep their own engine are not replayed") {
  const Target target{
      .log_density = [](auto x) { return -x[0] * x[0] / 2; },
      .draw = [engine = std::mt19937_64(5)](
                  Coordinates x, RandomBits& /*bits*/) mutable { x[0] = standard_normal(engine); }};
  CHECK(test_kernel(Kernel("random_walk", target), target, {.count = 10'000}).passed());
}

TEST_CASE("posterior kernels are tested against the model") {
  const BayesianModel model = normal_mean_model();
  const Options options{.count = 4000, .keep_going = true};
  for (const bool reversible : {false, true}) {
    const KernelSettings settings{.reversible = reversible, .relaxation = 2000};
    CHECK(test_posterior_kernel(posterior_step(5, 0), model, options, settings).passed());
    // Classical calibration would fail this chain, which has not mixed in 10 steps.
    CHECK(test_posterior_kernel(posterior_step(5, 0.99), model, options, settings).passed());
    // The parameter's own rank is uniform in both of these; the log-likelihood's is not.
    for (const std::size_t used : {0U, 3U}) {
      const Result result =
          test_posterior_kernel(posterior_step(used, 0), model, options, settings);
      CHECK(kernel_failed(result, "joint"));
      CHECK(kernel_failed(result, "sbc"));
      CHECK_THAT(findings(result), has("log-likelihood"));
    }
  }
  const Result frozen = test_posterior_kernel(posterior_step(5, 1), model, options, impatient);
  CHECK(kernel_failed(frozen, "movement"));
  CHECK_FALSE(kernel_failed(frozen, "sbc"));
}

TEST_CASE("a parameter that the data settles does not count as stuck") {
  const BayesianModel revealed{
      .prior = [](Coordinates k, RandomBits& bits) { k[0] = bits.uniform() < 0.5 ? 0 : 1; },
      .simulate = [](auto k, RandomBits& /*bits*/) { return std::vector{k[0]}; },
      .log_likelihood = [](auto k, auto data) { return k[0] == data[0] ? 0 : -HUGE_VAL; }};
  const auto step = [](Coordinates k, auto data, RandomBits& /*bits*/) { k[0] = data[0]; };
  CHECK(test_posterior_kernel(step, revealed, {.count = 1000}).passed());
}

TEST_CASE("correct kernels fail no more often than alpha, ties included") {
  for (const std::string target : {"binomial(n=4,p=0.3)", "normal"}) {
    int failures = 0;
    for (std::uint64_t seed = 1; seed <= 100; ++seed) {
      const Result result = run_check(
          {"mcmc", {"random_walk"}, {{"target", target}}},
          {.only = {"invariance,rank,detailed_balance"}, .count = 300, .alpha = 0.2, .seed = seed});
      failures += result.verdict == Verdict::fail ? 1 : 0;
    }
    CHECK(failures <= 20);
  }
}

}  // namespace assay::testing
