// Whether the plots of chains, kernels, estimators and processes show what their tests found.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <random>

#include "assay/run/check.hpp"
#include "assay/run/test_chains.hpp"
#include "src/support/text.hpp"
#include "test/helpers.hpp"
#include "tests_battery/chains/plots.hpp"

namespace assay::testing {
namespace {

const Plot& plot_starting(const Result& result, std::string_view start) {
  const auto found = std::ranges::find_if(
      result.plots, [&](const Plot& plot) { return plot.title.starts_with(start); });
  REQUIRE(found != result.plots.end());
  return *found;
}

const Series& series_called(const Plot& plot, std::string_view name) {
  const auto found = std::ranges::find(plot.series, name, &Series::name);
  REQUIRE(found != plot.series.end());
  return *found;
}

std::size_t points_outside(const Plot& plot, std::string_view name) {
  const Series& seen = series_called(plot, name);
  const Series& band = series_called(plot, "chance (3 sd)");
  REQUIRE(seen.x == band.x);
  std::size_t count = 0;
  for (std::size_t i = 0; i < seen.y.size(); ++i) {
    count += seen.y[i] < band.y[i] - 1e-12 || seen.y[i] > band.upper[i] + 1e-12 ? 1U : 0U;
  }
  return count;
}

bool marks_a_fault(const Plot& plot) {
  return std::ranges::count(plot.series, Series::Role::flagged, &Series::role) > 0;
}

std::string finding_of(const Result& result, std::string_view test) {
  const auto found = std::ranges::find(result.results, test, &Outcome::test);
  REQUIRE(found != result.results.end());
  return found->finding;
}

// Normal autoregressions of variance 1.
Chains correlated_chains(double correlation, double mean, std::uint64_t seed) {
  std::mt19937_64 engine(seed);
  std::normal_distribution<double> normal;
  Chains chains{.names = {"x"}, .draws = {{}, {}, {}, {}}};
  for (auto& chain : chains.draws) {
    double x = normal(engine);
    for (int i = 0; i < 4000; ++i) {
      x = correlation * x + std::sqrt(1 - correlation * correlation) * normal(engine);
      chain.push_back(mean + x);
    }
  }
  return chains;
}

}  // namespace

TEST_CASE("chains are plotted against their law, in a band for their effective size") {
  const ChainClaims normal{.laws = {"normal"}};
  const Result quick = test_chains(correlated_chains(0, 0, 1), normal);
  const Result slow = test_chains(correlated_chains(0.9, 0, 1), normal);
  const auto reach = [](const Result& result) {
    return std::ranges::max(series_called(plot_starting(result, "Cdf"), "chance (3 sd)").upper);
  };
  CHECK(std::abs(reach(quick) / (1.5 / std::sqrt(16000)) - 1) < 0.1);
  CHECK(std::abs(reach(slow) / reach(quick) / std::sqrt(19) - 1) < 0.2);
  CHECK(points_outside(plot_starting(slow, "Cdf"), "draws") == 0);
  CHECK(std::ranges::none_of(slow.plots, marks_a_fault));

  for (const ChainClaims& claims : {normal, ChainClaims{.reference = correlated_chains(0, 0, 2)}}) {
    const Result shifted = test_chains(correlated_chains(0.5, 0.6, 1), claims);
    CHECK(shifted.plots[0].title.starts_with("Draws of x against"));
    CHECK(marks_a_fault(shifted.plots[0]));
    CHECK(points_outside(shifted.plots[1], "draws") > 50);
  }
}

TEST_CASE("draws of whole numbers stay in the band of their law") {
  Chains chains = correlated_chains(0.5, 0, 1);
  for (auto& chain : chains.draws) {
    std::ranges::transform(chain, chain.begin(), [](double x) { return x > 0 ? 1.0 : 0.0; });
  }
  const Result result = test_chains(chains, {.laws = {"bernoulli(p=0.5)"}});
  CHECK(series_called(plot_starting(result, "Draws"), "draws").x == std::vector{-0.5, 0.5, 1.5});
  CHECK(points_outside(plot_starting(result, "Cdf"), "draws") == 0);
}

TEST_CASE("a finding on the spread of chains gives what was tested, and names a shift") {
  const std::string shifted =
      finding_of(test_chains(correlated_chains(0, 0.6, 1), {.laws = {"normal"}}), "variance");
  CHECK(shifted.starts_with("squared normal scores are off by +"));
  CHECK_THAT(shifted, has("off the law's centre") && !has("standard deviation"));
  CHECK_THAT(
      finding_of(test_chains(correlated_chains(0, 0, 1), {.laws = {"normal(sd=2)"}}), "variance"),
      has("standard deviation"));
}

TEST_CASE("legends name chains by what tells them apart") {
  const std::vector<double> values{1, 2, 3, 4};
  const auto second = [&](const std::vector<std::string>& names) {
    return chains::chain_plots("x", {values, 2}, names)[0].series[1].name;
  };
  CHECK(second({"'/a/b/run1.csv'", "'/a/b/run2.csv'"}) == "run2.csv");
  CHECK(second({"'/a/b1/run.csv'", "'/a/b2/run.csv'"}) == "b2/run.csv");
  CHECK(second({"chain 1 of '/a/x.csv'", "chain 2 of '/a/x.csv'"}) == "chain 2");
  CHECK(second({"chain 1 of '/a/x.csv'", "chain 1 of '/a/y.csv'"}) == "chain 1 of y.csv");
  CHECK(second({"chain 1", "chain 2"}) == "chain 2");
}

TEST_CASE("a kernel that diverges has its fault marked, and is said to diverge") {
  const Result result = run_check(
      {"mcmc", {"mala(adjusted=false)"}, {{"target", "bivariate_normal"}}}, {.battery = "quick"});
  const Series& fault = result.plots.at(0).series.back();
  CHECK(fault.role == Series::Role::flagged);
  CHECK(fault.y[0] > 30);
  CHECK(fault.x[1] - fault.x[0] == 1);
  CHECK_THAT(result.warnings.at(0), has("diverged"));
  CHECK(plot_starting(result, "The long chains diverge").series[0].y.back() > 1e100);
  CHECK(result.diagnostics.empty());
}

TEST_CASE("a kernel that never moves leads with its trace") {
  const Result result =
      run_check({"mcmc", {"random_walk"}, {{"target", "broken_path"}}}, {.battery = "quick"});
  CHECK(result.plots.at(0).title == "Trace of x");
  CHECK_THAT(result.plots[0].caption, has("No chain moves"));
  CHECK_THAT(result.plots.back().caption, has("did not fail"));
  CHECK(std::isnan(result.diagnostics.at(0).ess_batch_means));
}

TEST_CASE("an estimator's real errors leave their band only if the stated ones are wrong") {
  const auto run = [](const std::string& method, const std::string& problem) {
    return run_check({"estimator", {method}, {{"problem", problem}}}, {.battery = "quick"});
  };
  CHECK(points_outside(run("antithetic", "bridge").plots.at(0), "real error") == 0);
  CHECK(points_outside(run("percentile_bootstrap", "series_mean").plots.at(0), "real error") > 0);
  const Result zero = run("pathwise", "normal_tail");
  CHECK_THAT(zero.plots.at(0).caption, has("an error of zero") && !has("band"));
  const auto relative = std::ranges::find(zero.figures, "relative error", &Figure::name);
  REQUIRE(relative != zero.figures.end());
  CHECK(std::abs(relative->value - 1) < 1e-12);
}

TEST_CASE("an estimator's test that passes beyond its allowance says why") {
  std::string rows;
  for (int i = 0; i < 200; ++i) {
    rows += fmt::format("{},0.10000\n", 2 + (i % 2 == 0 ? 1 : -1) * (0.11 + i * 1e-4));
  }
  const Folder folder;
  const Result result = run_check({"estimator", {folder.write("runs", rows)}, {{"truth", "2"}}});
  CHECK_THAT(finding_of(result, "spread"), has("1.2 times") && has("do not prove"));
  CHECK_THAT(finding_of(result, "bias"), !has("do not prove"));
}

TEST_CASE("the chance in a process's plots is centred on the law") {
  const auto run = [](const std::string& process, const std::string& law) {
    return run_check({"process", {process}, {{"law", law}}}, {.battery = "quick"});
  };
  const Result sound = run("ou", "ou");
  CHECK(points_outside(plot_starting(sound, "Covariance"), "observed") == 0);
  CHECK(points_outside(plot_starting(sound, "Mean"), "observed") == 0);
  CHECK(points_outside(plot_starting(run("ou(sigma=2)", "ou"), "Covariance"), "observed") > 0);
  CHECK(points_outside(
            plot_starting(run("poisson_process(rate=2.2)", "poisson_process(rate=2)"), "Mean"),
            "observed") > 8);
}

TEST_CASE("one degree of freedom is singular") {
  CHECK(degrees_of_freedom(1) == "1 degree of freedom");
  CHECK(degrees_of_freedom(1048575.0) == "1048575 degrees of freedom");
}

}  // namespace assay::testing
