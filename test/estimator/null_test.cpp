// Correct estimators do not fail.
#include "assay/estimators/importance.hpp"
#include "test/estimator/common.hpp"

namespace assay::testing::estimates {
namespace {

struct Sound {
  std::string name;
  double truth;
  /// Its estimate and its squared error are exactly unbiased.
  bool exact;
  std::function<Estimate(RandomBits&)> run;
};

std::function<Estimate(RandomBits&)> mean_of_n(std::size_t size, double (*draw)(RandomBits&)) {
  return [=](RandomBits& bits) { return mean_of_draws(size, [&] { return draw(bits); }); };
}

std::function<Estimate(RandomBits&)> hits_of(std::int64_t size, double chance) {
  return [=](RandomBits& bits) {
    const auto n = static_cast<double>(size);
    const double share = static_cast<double>(binomial_variate(bits, size, chance)) / n;
    return Estimate{share, std::sqrt(share * (1 - share) / (n - 1))};
  };
}

std::vector<Sound> sound_estimators() {
  const auto exponential = [](RandomBits& bits) { return standard_exponential(bits); };
  return {
      {"two normals", 0, true,
       mean_of_n(2, [](RandomBits& bits) { return standard_normal(bits); })},
      {"five exponentials", 1, true, mean_of_n(5, exponential)},
      {"five lognormals", std::exp(2.0), true,
       mean_of_n(5, [](RandomBits& bits) { return std::exp(2 * standard_normal(bits)); })},
      {"weights of infinite variance", 3, true,
       mean_of_n(5, [](RandomBits& bits) { return std::exp(standard_exponential(bits) / 1.5); })},
      {"a hit in a hundred replications", 1e-5, true, hits_of(1000, 1e-5)},
      {"three hits in each", 3e-3, true, hits_of(1000, 3e-3)},
      {"forty coins", 0.5, true, hits_of(40, 0.5)},
      {"the reciprocal of a mean", 1, false,
       [run = mean_of_n(10, exponential)](RandomBits& bits) {
         const Estimate mean = run(bits);
         return Estimate{1 / mean.value, mean.error / (mean.value * mean.value)};
       }},
      {"a variance over N", 1, false,
       [](RandomBits& bits) {
         const double variance = standard_gamma(bits, 9.5) / 10;
         return Estimate{variance, variance * std::sqrt(0.1)};
       }},
      {"heavy self-normalised weights", 0, false, [](RandomBits& bits) {
         const auto shifted = [](RandomBits& source) {
           const double x = 1.5 + standard_normal(source);
           return estimators::Weighted{x, -1.5 * x};
         };
         return estimators::self_normalised(shifted, 20, bits);
       }}};
}

TEST_CASE("skew, few draws, rare events and heavy weights do not fail over many replications") {
  for (const Sound& sound : sound_estimators()) {
    INFO(sound.name);
    const Options many{.count = 50'000};
    const Result unknown = test_estimator(sound.run, {.truth = sound.truth}, many);
    INFO(findings(unknown));
    CHECK(unknown.verdict != Verdict::fail);
    if (sound.exact) {
      const Result strict = test_estimator(
          sound.run, {.truth = sound.truth, .bias_tolerance = 0, .error_tolerance = 0}, many);
      INFO(strict.reason);
      CHECK(strict.passed());
    }
  }
}

// A rate of 5% gives more than 43 failures in 500 with probability 3e-4.
TEST_CASE("at an alpha of 0.05, correct methods fail on about 5% of seeds or fewer") {
  const std::vector<std::pair<std::string, std::string>> methods{
      {"plain", "minus_log"}, {"antithetic", "bridge"}, {"delta_method", "ratio_of_means"}};
  for (const auto& [method, problem] : methods) {
    INFO(method);
    int failures = 0;
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
      const Result result = check(method, {{"problem", problem}, {"size", "10"}},
                                  {.count = 100, .alpha = 0.05, .threads = 1, .seed = seed});
      failures += result.verdict == Verdict::fail ? 1 : 0;
    }
    CHECK(failures <= 43);
  }
}

TEST_CASE("an event too rare to be met is inconclusive, and says so") {
  const Result result = check("plain", {{"problem", "rare_minimum"}, {"size", "100"}});
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK_THAT(result.reason, has("zero in 2,000 of 2,000"));
}

TEST_CASE("a method without variance passes") {
  CHECK(check("antithetic", {{"problem", "integral(of=3*x)"}, {"truth", "1.5"}, {"size", "20"}})
            .passed());
  CHECK(check("control", {{"problem", "integral(of=3*x)"}, {"truth", "1.5"}, {"size", "20"}})
            .passed());
  CHECK(check("importance(parameters=3)",
              {{"problem", "integral(of=x^2)"}, {"truth", "1/3"}, {"size", "20"}})
            .passed());
}

TEST_CASE("the verdict does not depend on the scale of the estimates") {
  for (const double scale : {1e-140, 1e140}) {
    const auto scaled = [=](double factor) {
      return test_estimator(
          [=](RandomBits& bits) {
            return Estimate{scale * (5 + standard_normal(bits)), scale * factor};
          },
          {.truth = 5 * scale});
    };
    CHECK(scaled(1).passed());
    CHECK(fails(scaled(1.3), "spread"));
  }
}

}  // namespace
}  // namespace assay::testing::estimates
