#include <fmt/format.h>

#include <algorithm>

#include "test/calibrating.hpp"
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

TEST_CASE("defective processes are found at most seeds", "[calibration]") {
  std::vector<campaign::Job> jobs;
  for (const subjects::Mutant& mutant : subjects::mutants()) {
    for (const std::uint64_t count : {16U, 256U, 16384U}) {
      jobs.push_back({fmt::format("{}, {} paths", mutant.name, count),
                      [=](const Options& options) { return mutant.test(true, options); },
                      {.count = count},
                      true});
    }
  }
  for (const auto& [title, power] : calibrated(jobs, 2, 20)) {
    INFO(title);
    CHECK((power >= 0.5 || !title.ends_with("16384 paths")));
  }
}

}  // namespace assay::testing
