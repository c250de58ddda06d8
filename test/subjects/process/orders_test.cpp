// Schemes for SDEs.
#include <fmt/format.h>

#include <algorithm>

#include "test/helpers.hpp"
#include "test/subjects/process/subjects.hpp"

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

TEST_CASE("a noise term that is a little off fails, though Euler's own error is larger") {
  // For this SDE b = x, so Milstein's term is b (dw^2 - h) / 2.
  const auto run = [](const std::string& scheme) {
    return run_check({"process", {"gbm(mu=0,sigma=1)"}, {{"scheme", scheme}}}, {.count = 4096});
  };
  CHECK(run("x+1.1*b*dw").verdict == Verdict::fail);
  CHECK(run("x+1.05*b*dw+1.05^2*b*(dw^2-h)/2").verdict == Verdict::fail);
  CHECK(run("x+b*dw+b*(dw^2-h)/2").passed());
}

TEST_CASE("a scheme in floats passes with many steps") {
  const processes::Sde drifting{
      {1},
      [](double, std::span<const double>, std::span<double> a) { a[0] = 1; },
      [](double, std::span<const double>, std::span<double> b) { b[0] = 0.1; }};
  const auto in_floats = [](double, double h, std::span<const double> dw, std::span<double> x) {
    x[0] = static_cast<float>(x[0] + h + 0.1 * dw[0]);
  };
  CHECK(test_scheme(in_floats, drifting, {.steps = 1000}, {.count = 256}).passed());
}

// A measurement of docs/processes.md. It runs only when it is named.
}  // namespace assay::testing
