// Results made by hand, with every field in use.
#pragma once

#include <cmath>
#include <string>

#include "assay/run/result.hpp"

namespace assay::testing {

/// A sampler that fails the first `failures` of six tests, the last of those worst.
inline Result sample_result(int failures) {
  Result result{.verdict = failures > 0 ? Verdict::fail : Verdict::pass,
                .reason = "This is why.",
                .alpha = 1e-6,
                .subject = {"sampler", "draws.csv", "file", "text", 0, "gamma(shape=2)", "draws"},
                .seed = UINT64_MAX,
                .version = "0.1.0",
                .replay = "assay sampler draws.csv",
                .battery = "quick",
                .count = 12000,
                .seconds = 0.25,
                .notes = {"A note."},
                .warnings = {"A warning."},
                .likely_cause = failures > 0 ? "A rate was taken for a scale." : "",
                .figures = {{"mean", 2.5, 2, 0.01}, {"largest", HUGE_VAL}}};
  for (int i = 0; i < 6; ++i) {
    const std::string number = std::to_string(i);
    result.results.push_back({.test = "test" + number,
                              .parameters = {{"low", -HUGE_VAL},
                                             {"cells", std::int64_t{-3}},
                                             {"rate", 1.0},
                                             {"part", "high"}},
                              .statistic = "pooled",
                              .verdict = i < failures ? Verdict::fail : Verdict::pass,
                              .value = 1.0 / 3,
                              .log10_p = i < failures ? -20.0 - i : -0.5,
                              .log10_threshold = -8,
                              .finding = "finding " + number,
                              .meaning = "Meaning " + number + ".",
                              .sensitivity = "departure " + number,
                              .count = 12000,
                              .asymptotic = i == 1});
  }
  result.plots = {
      {"Title",
       "Caption.",
       {"across", false, {"a", "b"}},
       {"up", true},
       {{"band", Series::Shape::band, Series::Role::chance, {0, 1}, {0, 1}, {5, HUGE_VAL}},
        {"seen", Series::Shape::points, Series::Role::flagged, {0, 1}, {2, 3}}}}};
  return result;
}

inline Result titled(Result result, const std::string& title, bool expect_failure = false) {
  result.title = title;
  result.expect_failure = expect_failure;
  return result;
}

inline Result sample_gate(std::vector<Result> checks, Verdict verdict = Verdict::fail) {
  return {.verdict = verdict,
          .reason = "The gate's reason.",
          .alpha = 1e-6,
          .subject = {"gate", "assay.toml"},
          .checks = std::move(checks)};
}

/// A check in each standing, two of them inside a sweep.
inline Result mixed_gate() {
  return sample_gate(
      {titled(sample_result(0), "good"),
       titled(sample_gate({titled(sample_result(0), "a=1"), titled(sample_result(2), "a=2")}),
              "sweep"),
       titled(sample_result(1), "known bad", true), titled(sample_result(0), "mended", true),
       titled({.reason = "Too little data."}, "short"),
       titled({.error = "cannot open 'absent.csv'"}, "broken", true)});
}

}  // namespace assay::testing
