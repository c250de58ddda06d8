// Calibration of subjects that are written in C++. The suite runs a few seeds; `scripts/calibrate`
// sets ASSAY_LONG, which runs those of the manual's tables and prints them.
#pragma once

#include <cstdlib>
#include <iostream>

#include <map>
#include "reports/conversions.hpp"
#include "src/campaign/calibration_jobs.hpp"
#include "test/catch.hpp"

namespace assay::testing {

/// Checks that no test's p-values or verdicts are wrong too often. Returns the share of the runs
/// that failed, for each check that is meant to, by its title.
inline std::map<std::string, double> calibrated(std::vector<campaign::Job> checks,
                                                std::uint64_t few_seeds, std::uint64_t many_seeds) {
  const bool long_form = std::getenv("ASSAY_LONG") != nullptr;
  const Result report = campaign::calibration_report(campaign::run_calibration_jobs(
      {.seeds = long_form ? many_seeds : few_seeds}, std::move(checks)));
  const std::string text = reports::calibration_text(report);
  if (long_form) {
    std::cout << text;
  }
  INFO(text);
  CHECK(report.passed());
  std::map<std::string, double> power;
  for (const Outcome& row : report.results) {
    if (row.statistic == campaign::power_name) {
      power[row.test] = row.value / static_cast<double>(row.count);
    }
  }
  return power;
}

}  // namespace assay::testing
