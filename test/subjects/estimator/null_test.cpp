// Correct estimators do not fail.
#include "assay/estimators/importance.hpp"
#include "test/subjects/estimator/common.hpp"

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

int failures_in_500_seeds(const std::string& method, const std::string& problem, int size,
                          std::optional<std::uint64_t> count) {
  int failures = 0;
  for (std::uint64_t seed = 1; seed <= 500; ++seed) {
    const Result result = check(method, {{"problem", problem}, {"size", std::to_string(size)}},
                                {.count = count, .alpha = 0.05, .threads = 1, .seed = seed});
    failures += result.verdict == Verdict::fail ? 1 : 0;
  }
  return failures;
}

// A rate of 5% gives more than this many failures in 500 with probability 3e-4.
constexpr int most_failures = 43;

TEST_CASE("at an alpha of 0.05, correct methods fail on about 5% of seeds or fewer") {
  CHECK(failures_in_500_seeds("plain", "minus_log", 10, 100) <= most_failures);
  CHECK(failures_in_500_seeds("antithetic", "bridge", 20, 100) <= most_failures);
  CHECK(failures_in_500_seeds("delta_method", "ratio_of_means", 10, 100) <= most_failures);
}

// The cases tagged [.estimator-figures] take minutes. With -s they give the figures in the docs.
TEST_CASE("every family of methods keeps an alpha of 0.05", "[.estimator-figures]") {
  const std::vector<std::tuple<std::string, std::string, int>> methods{
      {"plain", "bridge", 100},
      {"plain", "minus_log", 5},
      {"plain", "lognormal_mean", 10},
      {"plain", "singular", 20},
      {"plain", "normal_tail", 500},
      {"fixed_width(rule=sequential)", "minus_log", 100},
      {"delta_method", "bridge_variance", 20},
      {"antithetic", "bridge", 20},
      {"control", "bridge", 100},
      {"conditional", "bridge", 20},
      {"stratified(allocation=optimal)", "bridge", 100},
      {"latin_hypercube", "bridge", 100},
      {"importance", "normal_tail", 20},
      {"self_normalised", "bridge", 30},
      {"cross_entropy", "bridge", 100},
      {"path_importance", "ruin", 5},
      {"particle_filter", "kalman", 50},
      {"sobol", "bridge", 128},
      {"percentile_bootstrap(resamples=39)", "exponential_rate", 20},
      {"finite_difference", "european_call", 20},
      {"pathwise", "bridge", 100},
      {"score_function", "exponential_bridge", 20}};
  for (const auto& [method, problem, size] : methods) {
    const int failures = failures_in_500_seeds(method, problem, size, 400);
    INFO(fmt::format("figure: {} on {} at {}: {}", method, problem, size, failures));
    CHECK(failures <= most_failures);
  }
  const int retried = failures_in_500_seeds("plain", "minus_log", 10, std::nullopt);
  INFO(fmt::format("figure: with retries: {}", retried));
  CHECK(retried <= most_failures);
}

TEST_CASE("p-values of correct estimators are not too small", "[.estimator-figures]") {
  for (const auto& [count, runs] : {std::pair{30U, 20'000U}, {300U, 4000U}, {3000U, 400U}}) {
    double total = 0;
    double small = 0;
    double least = 0;
    for (const Sound& sound : sound_estimators()) {
      const auto tolerance = sound.exact ? std::optional(0.0) : std::nullopt;
      for (std::uint64_t seed = 1; seed <= runs; ++seed) {
        const Result result = test_estimator(
            sound.run,
            {.truth = sound.truth, .bias_tolerance = tolerance, .error_tolerance = tolerance},
            {.count = count, .threads = 1, .seed = seed});
        for (const Outcome& outcome : result.results) {
          total += 1;
          small += outcome.log10_p < -3 ? 1 : 0;
          least = std::min(least, outcome.log10_p);
        }
      }
    }
    INFO(fmt::format("figure: at {}: {} of {} below 1e-3; least log10 p {:.1f}", count, small,
                     total, least));
    CHECK(small < 1e-3 * total);
    CHECK(least > -std::log10(total) - 2);
  }
}

TEST_CASE("estimators with few values are not taken for copies", "[.estimator-figures]") {
  for (const auto& [size, chance] : {std::pair{4, 0.5}, {40, 0.5}, {1000, 3e-3}, {100'000, 0.5}}) {
    int small = 0;
    int failures = 0;
    for (std::uint64_t seed = 1; seed <= 500; ++seed) {
      const Result result =
          test_estimator(hits_of(size, chance), {.truth = chance},
                         {.count = 400, .alpha = 0.05, .threads = 1, .seed = seed});
      const auto copies = std::ranges::find(result.results, "copies", &Outcome::test);
      small += copies->log10_p <= std::log10(0.05) ? 1 : 0;
      failures += result.verdict == Verdict::fail ? 1 : 0;
    }
    INFO(fmt::format("figure: {} trials at {}: {} fail, {} below 0.05", size, chance, failures,
                     small));
    CHECK(std::max(small, failures) <= most_failures);
  }
}

TEST_CASE("flaws are found once there are enough replications", "[.estimator-figures]") {
  for (const auto& [bias, factor] :
       {std::pair{0.25, 1.0}, {0.5, 1.0}, {0.0, 0.8}, {0.0, 1.2}, {0.0, 0.5}, {0.0, 2.0}}) {
    std::string line = fmt::format("figure: bias {}, errors times {}:", bias, factor);
    int found = 0;
    for (const std::uint64_t count : {100U, 300U, 1000U, 2000U, 4000U}) {
      found = 0;
      for (std::uint64_t seed = 1; seed <= 100; ++seed) {
        // The mean of 100 normal draws, and its error.
        const auto flawed = [shift = bias, scale = factor](RandomBits& bits) {
          const double error = std::sqrt(standard_gamma(bits, 49.5) / 49.5);
          return Estimate{shift + standard_normal(bits), scale * error};
        };
        const Result result =
            test_estimator(flawed, {.truth = 0}, {.count = count, .threads = 1, .seed = seed});
        found += result.verdict == Verdict::fail ? 1 : 0;
      }
      line += fmt::format(" {}", found);
    }
    INFO(line);
    CHECK(found >= 95);
  }
}

TEST_CASE("an event too rare to be met is inconclusive, and says so") {
  const Result result = check("plain", {{"problem", "rare_minimum"}, {"size", "100"}});
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK_THAT(result.reason, has("zero in 2,000 of 2,000"));
}

TEST_CASE("a built-in that is right in the limit does not fail far from it") {
  CHECK(check("control", {{"problem", "bell"}, {"size", "10"}}, {.count = 20'000}).verdict !=
        Verdict::fail);
  CHECK(check("fixed_width(rule=sequential)", {{"problem", "minus_log"}, {"size", "100"}},
              {.count = 20'000})
            .verdict != Verdict::fail);
  CHECK(check("finite_difference(step=20)", {{"problem", "european_call"}, {"size", "400"}})
            .passed());
}

TEST_CASE("a proposal that is tuned on a small pilot keeps the whole support") {
  for (const std::string method : {"cross_entropy", "least_variance"}) {
    INFO(method);
    CHECK(check(method, {{"problem", "bridge_failure"}, {"size", "300"}}).passed());
  }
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
