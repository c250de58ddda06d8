#include <algorithm>
#include "test/helpers.hpp"
#include "test/shell.hpp"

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

TEST_CASE("calibration of a gate finds a subject that fails too often, in shards too") {
  const Folder folder;
  const auto gate = [&](std::string_view law) {
    return folder.write(
        "gate.toml", fmt::format("[[check]]\nsampler = 'normal'\nlaw = '{}'\ncount = 400\n", law));
  };
  CHECK(calibrate({.seeds = 60, .gate = gate("normal")}).verdict == Verdict::pass);
  const CalibrationResult wrong = calibrate({.seeds = 60, .gate = gate("normal(mean=0.2)")});
  CHECK(wrong.verdict == Verdict::fail);
  const auto verdicts = std::ranges::find(wrong.rows, "verdict", &Calibration::statistic);
  REQUIRE(verdicts != wrong.rows.end());
  CHECK((verdicts->count == 60 && verdicts->failures > 20));
  const Finished merged = shell(folder,
                                "for i in 1 2; do assay calibrate gate.toml --seeds 60 --shard "
                                "$i/2 --report $i.json; done >/dev/null\n"
                                "assay report 1.json 2.json");
  CHECK_THAT(merged.output, has(fmt::format("{} of 60 failed", verdicts->failures)));

  folder.write("draws", "0.5\n");
  CHECK_THAT(error_of([&] {
               calibrate({.gate = folder.write("file.toml",
                                               "[[check]]\nsampler = 'draws'\nlaw = 'normal'\n")});
             }),
             has("the same at every seed"));
}

}  // namespace assay::testing
