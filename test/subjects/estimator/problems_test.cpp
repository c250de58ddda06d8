// The worked problems reach their known values, with the errors that theory gives each method.
#include <fstream>

#include "assay/estimators/importance.hpp"
#include "src/subjects/estimator/method.hpp"
#include "test/subjects/estimator/common.hpp"

namespace assay::testing::estimates {
namespace {

// One replication of a built-in.
std::vector<Estimate> replicate(const std::string& method, const std::string& problem,
                                std::size_t size) {
  spec::Spec spec = spec::Spec::parse(method);
  const problems::Problem made = problems::make_problem(problem);
  const estimator::Method set_up = estimator::find_method(method)->make({spec, made, size, 0.95});
  spec.finish();
  Generator engine("xoshiro256pp");
  RandomBits bits(engine);
  return set_up.at(size)(bits);
}

Estimate estimate(const std::string& method, const std::string& problem, std::size_t size) {
  return replicate(method, problem, size)[0];
}

// The variance of a method over that of plain draws.
double variance_ratio(const std::string& method, const std::string& problem, std::size_t size) {
  return std::pow(estimate(method, problem, size).error / estimate("plain", problem, size).error,
                  2);
}

estimators::Model bridge_model() {
  return {estimators::power_family(), std::vector(5, 1.0), bridge};
}

TEST_CASE("each problem states its known answer") {
  const std::vector<std::pair<std::string, double>> answers{
      {"bridge", 0.9298611},
      {"bridge_failure(p=0.1)", 0.02152},
      {"exponential_bridge", 1.544512},
      {"exp_sqrt", 2},
      {"minus_log", 1},
      {"singular", 1.458168},
      {"sine_ratio", 0.4549524},
      {"bell", 2.392576},
      {"log_bell", 0.891991},
      {"normal_ratio", 0.471902},
      {"normal_tail", 1.349898e-3},
      {"normal_tail(level=4.5)", 3.397673e-6},
      {"normal_excess", 3.167124e-5},
      {"rare_minimum", 1e-15},
      {"european_call", 10.450584},
      {"asian_call(average=geometric)", 5.940200},
      {"asian_call", 6.156041},
      {"ruin", 0.01465251}};
  for (const auto& [name, answer] : answers) {
    INFO(name);
    CHECK(near(problems::make_problem(name).truth.value_or(0), answer, 1e-6));
    CHECK(agrees(estimate("importance", name, name == "ruin" ? 20'000 : 200'000), answer));
  }
}

TEST_CASE("each method has its known relative error on the bridge") {
  const std::vector<std::pair<std::string, double>> percents{
      {"plain", 0.427},
      {"antithetic", 0.205},
      {"control", 0.056},
      {"control(pilot=1000)", 0.056},
      {"conditional", 0.286},
      {"importance", 0.236},
      {"least_variance", 0.231},
      {"cross_entropy", 0.236},
      {"importance(parameters=[1.359,1.096,1.015,1.359,1.096])", 0.255}};
  for (const auto& [method, percent] : percents) {
    INFO(method);
    const Result result = check(method, {{"problem", "bridge"}}, {.count = 64});
    CHECK(result.passed());
    CHECK(figure(result, "size of a replication") == 10'000);
    CHECK(near(figure(result, "mean estimate"), bridge_truth, 0.01 * percent));
    CHECK(near(100 * figure(result, "stated error") / bridge_truth, percent, 0.1));
  }
}

TEST_CASE("tuning finds the best proposals for the bridge") {
  Generator engine("xoshiro256pp");
  const estimators::Model model = bridge_model();
  const auto least = estimators::tune_variance(model, model.nominal, 300'000, engine);
  const auto nearest = estimators::tune_cross_entropy(model, model.nominal, 300'000, engine);
  const std::vector least_known{1.271, 1.082, 1.019, 1.271, 1.082};
  const std::vector nearest_known{1.303, 1.096, 1.019, 1.303, 1.096};
  for (std::size_t link = 0; link < 5; ++link) {
    CHECK(near(least[link], least_known[link], 0.01));
    CHECK(near(nearest[link], nearest_known[link], 0.01));
  }
}

TEST_CASE("the bridge's gradient is the same by all three ways") {
  const std::vector truths{191.0 / 480, 91.0 / 2880, 11.0 / 4320, 191.0 / 480, 91.0 / 2880};
  const std::vector errors{3.1e-4, 9.7e-5, 1.7e-5, 3.1e-4, 9.7e-5};
  for (const std::string method : {"finite_difference", "pathwise", "score_function"}) {
    INFO(method);
    const std::vector<Estimate> gradient = replicate(method, "bridge", 250'000);
    for (std::size_t link = 0; link < 5; ++link) {
      CHECK(agrees(gradient[link], truths[link]));
      CHECK(gradient[link].error < 1e-3);
      CHECK((method == "score_function" || near(gradient[link].error / 2, errors[link], 0.1)));
    }
    CHECK(agrees(estimate(method, "exponential_bridge", 250'000), 0.093283));
    CHECK(agrees(estimate(method, "european_call", 250'000), 0.636831));
  }
}

TEST_CASE("antithetic pairs and controls have their known correlations") {
  const std::size_t size = 200'000;
  CHECK(near(std::pow(estimate("plain", "exp_sqrt", size).error, 2) * size, 0.194528, 0.02));
  CHECK(near(variance_ratio("antithetic", "exp_sqrt", size), 1 - 0.98897, 0.05));
  CHECK(near(variance_ratio("control", "exp_sqrt", size), 1 - 0.99648 * 0.99648, 0.05));
  CHECK(near(variance_ratio("antithetic", "minus_log", size), 2 - 1.644934, 0.06));
  CHECK(near(std::sqrt(1 - variance_ratio("control", "asian_call", 20'000)), 0.9996, 1e-4));
  CHECK(agrees(estimate("control", "asian_call", 100'000), 6.156));
  CHECK(agrees(estimate("control", "european_call", size), 10.450584));
  CHECK(agrees(estimate("conditional", "normal_ratio", size), 0.471902));
}

TEST_CASE("a shifted normal finds the normal tail with its known error") {
  CHECK(near(problems::make_problem("normal_tail").natural.proposal[0], 3.155, 2e-4));
  CHECK(near(problems::make_problem("normal_tail(level=4.5)").natural.proposal[0], 4.607, 2e-4));
  // The known errors are at a size of 1e7.
  CHECK(near(estimate("tilted", "normal_tail", 100'000).error / 10, 7.794e-7, 0.03));
  CHECK(near(estimate("tilted", "normal_tail(level=4.5)", 100'000).error / 10, 2.416e-9, 0.03));
  CHECK(near(estimate("plain", "normal_tail", 2'500'000).error / 2, 1.161e-5, 0.05));
  const Result tuned = check("cross_entropy(pilot=200000)",
                             {{"problem", "normal_excess"}, {"size", "200000"}}, {.count = 2});
  CHECK(near(figure(tuned, "parameter 1, as tuned in one replication"), 4.4325, 0.02));
}

TEST_CASE("multilevel cross-entropy climbs to the rare minimum") {
  Generator engine("xoshiro256pp");
  const estimators::Climb climb =
      estimators::tune_multilevel({estimators::power_family(), std::vector(5, 1.0),
                                   [](Point u) { return std::ranges::min(u); }},
                                  0.999, {}, engine);
  CHECK(climb.levels.back() == 0.999);
  CHECK(std::ranges::is_sorted(climb.levels));
  for (const double power : climb.parameters) {
    CHECK(near(power / (1 + power), 0.9995001, 2e-4));
  }
  const Estimate rare = estimate("multilevel", "rare_minimum", 1'000'000);
  CHECK(agrees(rare, 1e-15));
  CHECK(near(rare.error / 1e-15, 0.00306, 0.1));
}

TEST_CASE("tilted paths find the chance of ruin with its known error") {
  const Estimate ruin = estimate("path_importance", "ruin", 40'000);
  CHECK(agrees(ruin, 0.01465251));
  CHECK(near(ruin.error * 200 / 0.01465251, 0.2041, 0.02));
  CHECK(agrees(estimate("path_importance(theta=0.22)", "ruin", 20'000), 0.01465251));
}

TEST_CASE("the particle filter agrees with the Kalman filter") {
  // By conditioning the joint normal law of the last state and the observations.
  const double known = 1.3499016966362132;
  CHECK(near(problems::make_problem("kalman").truth.value_or(0), known, 1e-12));
  const Estimate filtered = estimate("particle_filter", "kalman", 100'000);
  CHECK(agrees(filtered, known));
  CHECK(filtered.error < 0.01);
}

TEST_CASE("the gate of estimators leaves out no method and no problem") {
  std::ifstream file(std::filesystem::path(ASSAY_FIXTURES) / ".." / "gates" / "estimators.toml");
  const std::string gate(std::istreambuf_iterator<char>(file), {});
  const std::string passing = gate.substr(0, gate.find("# Checks that must fail"));
  REQUIRE_THAT(passing, !has("expect"));
  const auto names = [&](const std::string& opening) {
    return passing.find(opening + '"') != std::string::npos ||
           passing.find(opening + '(') != std::string::npos;
  };
  for (const estimator::MethodDefinition& method : estimator::method_definitions()) {
    INFO(method.name);
    CHECK(names(fmt::format("estimator = \"{}", method.name)));
  }
  for (const problems::Definition& problem : problems::definitions()) {
    INFO(problem.name);
    CHECK(names(fmt::format("\"{}", problem.name)));
  }
}

}  // namespace
}  // namespace assay::testing::estimates
