// Correct estimators do not fail.
#include "assay/estimators/importance.hpp"
#include "test/calibrating.hpp"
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

TEST_CASE("hard estimators keep the false-alarm rate", "[calibration]") {
  std::vector<Sound> cases = sound_estimators();
  cases.push_back({"four coins", 0.5, true, hits_of(4, 0.5)});
  cases.push_back({"100,000 coins", 0.5, true, hits_of(100'000, 0.5)});
  std::vector<campaign::Job> jobs;
  for (const Sound& sound : cases) {
    const auto tolerance = sound.exact ? std::optional(0.0) : std::nullopt;
    const auto run = [=](const Options& options) {
      return test_estimator(
          sound.run,
          {.truth = sound.truth, .bias_tolerance = tolerance, .error_tolerance = tolerance},
          options);
    };
    for (const std::uint64_t count : {30U, 300U, 3000U}) {
      jobs.push_back({fmt::format("{}, {} rows", sound.name, count), run, {.count = count}});
    }
  }
  calibrated(jobs, 20, 2000);
}

TEST_CASE("flaws are found once there are enough replications", "[calibration]") {
  std::vector<campaign::Job> jobs;
  for (const auto& [bias, factor] :
       {std::pair{0.25, 1.0}, {0.5, 1.0}, {0.0, 0.8}, {0.0, 1.2}, {0.0, 0.5}, {0.0, 2.0}}) {
    // The mean of 100 normal draws, and its error.
    const auto flawed = [shift = bias, scale = factor](RandomBits& bits) {
      const double error = std::sqrt(standard_gamma(bits, 49.5) / 49.5);
      return Estimate{shift + standard_normal(bits), scale * error};
    };
    for (const std::uint64_t count : {100U, 300U, 1000U, 2000U, 4000U}) {
      jobs.push_back(
          {fmt::format("bias {}, errors times {}, {} rows", bias, factor, count),
           [=](const Options& options) { return test_estimator(flawed, {.truth = 0}, options); },
           {.count = count},
           true});
    }
  }
  for (const auto& [title, power] : calibrated(jobs, 4, 100)) {
    INFO(title);
    CHECK((power >= 0.95 || !title.ends_with("4000 rows")));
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
