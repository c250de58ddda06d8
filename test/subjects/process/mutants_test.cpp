#include <fmt/format.h>

#include <algorithm>

#include "test/helpers.hpp"
#include "test/subjects/process/subjects.hpp"

namespace assay::testing {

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

// Measurements of docs/processes.md. They run only when they are named.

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
