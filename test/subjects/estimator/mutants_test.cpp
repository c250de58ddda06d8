// Each slip fails, and its repaired twin passes, with nothing known of either but its results.
#include "assay/estimators/gradients.hpp"
#include "assay/estimators/importance.hpp"
#include "assay/estimators/monte_carlo.hpp"
#include "test/subjects/estimator/common.hpp"

namespace assay::testing::estimates {
namespace {

using estimators::Weighted;

Result weighed(const estimators::WeightedSampler& proposal, double truth) {
  return test_estimator(
      [&](RandomBits& bits) { return estimators::importance(proposal, 500, bits); },
      {.truth = truth});
}

TEST_CASE("an inverted weight fails") {
  const auto shifted = [](double level, double sign) {
    return [=](RandomBits& bits) {
      const double x = level + standard_normal(bits);
      return Weighted{x > level ? 1.0 : 0.0, sign * (level * level / 2 - level * x)};
    };
  };
  for (const double level : {0.5, 3.0, 4.5}) {
    INFO(level);
    const double truth = std::erfc(level / std::sqrt(2.0)) / 2;
    CHECK(weighed(shifted(level, 1), truth).passed());
    CHECK(fails(weighed(shifted(level, -1), truth), "bias"));
  }
  CHECK_THAT(weighed(shifted(0.5, -1), 0.30853754).likely_cause, has("inverted"));
}

TEST_CASE("a proposal that misses part of the support fails") {
  // Exp(1) for the mean of 1 / (1 + x), from a uniform up to `end` or from a slower exponential.
  const double truth = 0.596347362323194;
  const Result cut = weighed(
      [](RandomBits& bits) {
        const double x = 3 * bits.uniform();
        return Weighted{1 / (1 + x), std::log(3.0) - x};
      },
      truth);
  CHECK(fails(cut, "bias"));
  CHECK_THAT(cut.likely_cause, has("miss part of the support"));
  const Result whole = weighed(
      [](RandomBits& bits) {
        const double x = 2 * standard_exponential(bits);
        return Weighted{1 / (1 + x), std::log(2.0) - x / 2};
      },
      truth);
  CHECK(whole.passed());
  // The weight is 2U, so its mean square is 4/3.
  CHECK(near(figure(whole, "mean of the weights"), 1, 0.02));
  CHECK(near(figure(whole, "effective size of the weights"), 375, 0.02));
  CHECK(figure(whole, "tail index of the weights") < 0.05);
}

TEST_CASE("antithetic pairs that are counted as independent fail") {
  const Result counted = test_estimator(
      [](RandomBits& bits) {
        std::vector<double> values;
        std::array<double, 5> u{};
        for (int pair = 0; pair < 100; ++pair) {
          std::ranges::generate(u, [&] { return bits.uniform(); });
          values.push_back(bridge(u));
          std::ranges::transform(u, u.begin(), [](double one) { return 1 - one; });
          values.push_back(bridge(u));
        }
        return estimators::mean_of(values);
      },
      {.truth = bridge_truth});
  CHECK(fails(counted, "spread"));
  CHECK_FALSE(fails(counted, "bias"));
  CHECK_THAT(counted.likely_cause, has("antithetic"));
  CHECK(test_estimator(
            [](RandomBits& bits) { return estimators::antithetic({5, bridge}, 200, bits); },
            {.truth = bridge_truth})
            .passed());
}

TEST_CASE("a control with the wrong mean fails") {
  const auto controlled = [](double mean) {
    const std::vector<estimators::Control> controls{
        {[](Point u) { return std::min(u[0] + u[3], 2 * u[1] + 2 * u[4]); }, mean}};
    return test_estimator(
        [&](RandomBits& bits) {
          return estimators::control_variates({5, bridge}, controls, 1000, 0, bits);
        },
        {.truth = bridge_truth});
  };
  CHECK(controlled(15.0 / 16).passed());
  CHECK(fails(controlled(0.94), "bias"));
}

TEST_CASE("a pathwise gradient of an indicator fails") {
  // The slope of P(X > 1) in the mean of an exponential X is 1/e at a mean of 1.
  const double slope = std::exp(-1.0);
  const auto pathwise = [](const estimators::VectorIntegrand& derivatives, double truth) {
    return test_estimator(
        [&](RandomBits& bits) { return estimators::pathwise({1, 1, derivatives}, 200, bits)[0]; },
        {.truth = truth});
  };
  const Result alone = pathwise([](Point, std::span<double> values) { values[0] = 0; }, slope);
  CHECK(fails(alone, "zero_error"));
  CHECK_THAT(alone.likely_cause, has("indicator"));
  // The same indicator added to the mean itself, and to X.
  CHECK(fails(pathwise([](Point, std::span<double> values) { values[0] = 1; }, 1 + slope),
              "zero_error"));
  CHECK(fails(
      pathwise([](Point u, std::span<double> values) { values[0] = -std::log(u[0]); }, 1 + slope),
      "bias"));
  const estimators::Scored scored{
      .integral = {1, [](Point u) { return -std::log(u[0]) > 1 ? 1.0 : 0.0; }},
      .scores = [](Point u, std::span<double> values) { values[0] = -std::log(u[0]) - 1; }};
  CHECK(test_estimator(
            [&](RandomBits& bits) { return estimators::score_function(scored, 200, bits)[0]; },
            {.truth = slope})
            .passed());
}

Result shifted_mean(double bias, double factor, const Options& options = {}) {
  return test_estimator(
      [=](RandomBits& bits) {
        const Estimate mean = mean_of_draws(100, [&] { return standard_exponential(bits); });
        return std::pair(mean.value + bias / 10, mean.error * factor);
      },
      {.truth = 1}, options);
}

TEST_CASE("a bias of a third of an error, or an error that is a fifth off, fails") {
  CHECK(shifted_mean(0, 1).passed());
  CHECK(fails(shifted_mean(1.0 / 3, 1), "bias"));
  CHECK(fails(shifted_mean(-1.0 / 3, 1), "bias"));
  CHECK(fails(shifted_mean(0, 0.8), "spread"));
  CHECK(fails(shifted_mean(0, 1.2), "spread"));
  CHECK_THAT(shifted_mean(0, 10).likely_cause, has("one draw"));
}

TEST_CASE("intervals that are too short fail, though the errors are right") {
  const auto reaching = [](double errors) {
    return test_estimator(
        [=](RandomBits& bits) {
          const double z = standard_normal(bits);
          return Estimate{z, 1, Interval{z - errors, z + errors}};
        },
        {.truth = 0});
  };
  CHECK(reaching(1.96).passed());
  const Result one_sided = reaching(1.645);
  CHECK(fails(one_sided, "coverage"));
  CHECK_FALSE(fails(one_sided, "spread"));
}

TEST_CASE("a large bias passes only if it falls at its claimed rate") {
  const auto biased = [](double falling, double lasting, std::optional<double> order) {
    return test_estimator(
        [=](RandomBits& bits, std::size_t size) {
          const auto n = static_cast<double>(size);
          return Estimate{falling / n + lasting + standard_normal(bits) / std::sqrt(n),
                          1 / std::sqrt(n)};
        },
        {.truth = 0, .size = 100, .bias_order = order});
  };
  CHECK(biased(10, 0, 1).passed());
  CHECK(fails(biased(10, 0, std::nullopt), "bias"));
  CHECK(fails(biased(0, 0.1, 1), "bias"));
}

TEST_CASE("a small bias is a warning, and fails a method that claims to have none") {
  const auto slight = [](RandomBits& bits) { return Estimate{0.045 + standard_normal(bits), 1}; };
  const Result allowed = test_estimator(slight, {.truth = 0}, {.count = 100'000});
  CHECK(allowed.passed());
  REQUIRE(allowed.warnings.size() == 1);
  CHECK_THAT(allowed.warnings[0], has("--bias-tolerance 0"));
  CHECK(
      fails(test_estimator(slight, {.truth = 0, .bias_tolerance = 0}, {.count = 100'000}), "bias"));
}

TEST_CASE("replications that share a seed fail, and one wild estimate prevents a pass") {
  const Result same = test_estimator([] { return Estimate{1.001, 0.01}; }, {.truth = 1});
  CHECK(fails(same, "spread"));
  CHECK_THAT(same.likely_cause, has("one seed"));
  const Result wild = test_estimator(
      [calls = 0](RandomBits& bits) mutable {
        return Estimate{++calls == 77 ? 1e6 : standard_normal(bits), 1};
      },
      {.truth = 0}, {.count = 1000});
  CHECK(wild.verdict == Verdict::inconclusive);
  CHECK_THAT(wild.reason, has("number 77"));
}

}  // namespace
}  // namespace assay::testing::estimates
