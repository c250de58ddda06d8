#include <fmt/format.h>

#include <algorithm>

#include "test/helpers.hpp"
#include "test/process/subjects.hpp"

namespace assay::testing {
namespace {

processes::Sde growth() {
  return {{1},
          [](double, std::span<const double> x, std::span<double> a) { a[0] = x[0]; },
          [](double, std::span<const double> x, std::span<double> b) { b[0] = x[0] / 2; }};
}

double figure_named(const Result& result, std::string_view name) {
  const auto found = std::ranges::find(result.figures, name, &Figure::name);
  REQUIRE(found != result.figures.end());
  return found->value;
}

}  // namespace

TEST_CASE("defective processes fail, and their twins pass on as many paths") {
  for (const subjects::Mutant& mutant : subjects::mutants()) {
    INFO(mutant.name);
    const Result broken = mutant.test(true, {});
    CHECK(broken.verdict == Verdict::fail);
    CHECK_THAT(broken.likely_cause, has(mutant.cause));
    const Result twin = mutant.test(false, {.count = broken.count});
    INFO(twin.reason << findings(twin));
    CHECK(twin.passed());
  }
}

TEST_CASE("paths that are stopped by their own values pass") {
  const auto until_crossing = [](RandomBits& bits) {
    Path path{.times = {0}, .values = {0}};
    while (std::abs(path.values.back()) < 3) {
      path.times.push_back(path.times.back() + 1);
      path.values.push_back(path.values.back() + subjects::normal(bits));
    }
    return path;
  };
  CHECK(test_process(until_crossing, Process("brownian_motion"), {.count = 5000}).passed());
  const auto five_events = [](RandomBits& bits) {
    Path path{.horizon = 0};
    while (path.times.size() < 5) {
      path.horizon =
          path.times.emplace_back(path.horizon.value_or(0) + subjects::exponential(bits));
    }
    return path;
  };
  CHECK(test_process(five_events, Process("poisson_process"), {.count = 5000}).passed());
}

TEST_CASE("the orders of Euler's and Milstein's schemes are measured") {
  const Result euler =
      test_scheme(processes::euler_scheme(growth()), growth(), {}, {.count = 2000});
  CHECK(euler.passed());
  CHECK(std::abs(figure_named(euler, "strong order") - 0.5) < 0.12);
  CHECK(std::abs(figure_named(euler, "weak order in E x1") - 1) < 0.2);
  const Result milstein = test_scheme(processes::milstein_scheme(growth()), growth(),
                                      {.strong_order = 1}, {.count = 2000});
  CHECK(milstein.passed());
  CHECK(std::abs(figure_named(milstein, "strong order") - 1) < 0.1);
}

TEST_CASE("a scheme fails that falls short of its order or solves another equation") {
  const auto run = [](const std::string& scheme, const std::string& strong,
                      const std::string& weak) {
    return run_check({"process",
                      {"gbm(mu=1,sigma=0.5)"},
                      {{"scheme", scheme}, {"strong-order", strong}, {"weak-order", weak}}},
                     {.count = 2000});
  };
  CHECK(run("x+a*h+b*dw+0.25*b*(dw^2-h)", "1", "1").passed());
  CHECK(run("x+a*h+b*dw+0.5*b*(dw^2-h)", "1", "1").verdict == Verdict::fail);
  CHECK(run("euler", "1", "1").verdict == Verdict::fail);
  CHECK(run("milstein", "1", "2").verdict == Verdict::fail);
  const Result stratonovich = run("x+a*h+b*dw+0.25*b*dw^2", "1", "1");
  CHECK(stratonovich.verdict == Verdict::fail);
  CHECK_THAT(stratonovich.likely_cause, has("Stratonovich"));
  CHECK(run("x*exp(0.875*h+0.5*dw)", "2", "2").passed());
}

TEST_CASE("steps too long for any order are inconclusive") {
  const Result result = run_check(
      {"process", {"sde(drift=-5000*x,diffusion=1)"}, {{"scheme", "euler"}}}, {.count = 300});
  CHECK(result.verdict == Verdict::inconclusive);
}

// The two measurements of docs/processes.md. They run only when they are named.

TEST_CASE("paths needed for each defect", "[.][process_power]") {
  for (const subjects::Mutant& mutant : subjects::mutants()) {
    const auto mostly_fails = [&](std::uint64_t count) {
      return std::ranges::count_if(std::array{1U, 2U, 3U, 4U, 5U}, [&](unsigned seed) {
               return mutant.test(true, {.count = count, .seed = seed}).verdict == Verdict::fail;
             }) >= 3;
    };
    std::uint64_t count = 1;
    while (count < 1 << 20 && !mostly_fails(count)) {
      count *= 2;
    }
    WARN(fmt::format("{}: {}", mutant.name, count));
    CHECK(count < 1 << 20);
  }
}

TEST_CASE("false alarms of processes", "[.][process_calibration]") {
  const std::vector<std::pair<Check, std::uint64_t>> checks{
      {{"process", {"ou"}}, 40},
      {{"process", {"gbm"}, {{"steps", "8"}}}, 200},
      {{"process", {"cir(sigma=2)"}, {{"steps", "8"}}}, 100},
      {{"process", {"gaussian_process(covariance=exp(-8*(s-t)^2))"}, {{"steps", "16"}}}, 100},
      {{"process", {"maze"}}, 40},
      {{"process", {"repairable_system"}, {{"horizon", "0.5"}}}, 300},
      {{"process", {"mm1_queue"}, {{"dt", "0.5"}, {"steps", "8"}}}, 100},
      {{"process", {"poisson_process(rate=2)"}, {{"horizon", "0.25"}}}, 200},
      {{"process", {"compound_poisson"}}, 30}};
  for (const auto& [check, count] : checks) {
    int failures = 0;
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
      failures +=
          run_check(check, {.count = count, .alpha = 0.05, .seed = seed}).verdict == Verdict::fail
              ? 1
              : 0;
    }
    WARN(fmt::format("{}: {} of 500", check.subjects[0], failures));
    CHECK(failures <= 40);
  }
}

}  // namespace assay::testing
