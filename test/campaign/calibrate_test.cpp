#include "test/helpers.hpp"

namespace assay::testing {

TEST_CASE("every statistic of the built-in batteries keeps its null law") {
  const CalibrationResult result = calibrate(
      {.run = {.battery = "standard", .bytes = 1 << 20}, .seeds = 100, .small_blocks = 2000});
  for (const Calibration& row : result.rows) {
    INFO(row.test << " " << row.statistic);
    CHECK(row.verdict == Verdict::pass);
  }
  CHECK(result.verdict == Verdict::pass);
}

TEST_CASE("calibration fails a null law whose scale is off by 2%") {
  const Options run{.only = {"chi_square(cells=4,part=high)"}, .bytes = 1 << 16};
  CHECK(calibrate({.run = run, .seeds = 2}).verdict == Verdict::pass);
  CHECK(calibrate({.run = run, .seeds = 2, .scale = 1.02}).verdict == Verdict::fail);
  CHECK(calibrate({.run = run, .seeds = 2, .scale = 0.98}).verdict == Verdict::fail);
}

}  // namespace assay::testing
