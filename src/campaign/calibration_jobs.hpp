// Calibration as a campaign. Each job returns its p-values, as a Result with an outcome for each
// statistic. Beside `first_stage_p_values`, `first_stage_statistics` holds them without loss: as
// normal scores for a first stage, and otherwise as natural logarithms. Its `count` is its seeds.
#pragma once

#include "assay/run/calibrate.hpp"
#include "src/campaign/campaign.hpp"

namespace assay::campaign {

inline constexpr const char* first_stage_name = "first stage";

/// In place of p-values these hold the values of a check's `Verdict`s.
inline constexpr const char* verdict_name = "verdict";
inline constexpr const char* power_name = "power";

/// Large enough for false alarms to be counted.
constexpr double calibration_alpha = 0.05;

/// The jobs' results are its `checks`. `checks`, if there are any, stand for those of a gate file.
Result run_calibration_jobs(const CalibrationOptions& options, std::vector<Job> checks = {});

std::vector<Job> jobs_at_seeds(const std::vector<Job>& checks, const CalibrationOptions& options);

CalibrationResult judge_calibration(const Result& jobs);

/// The verdict and table as a Result. That of a shard keeps its jobs, for merging.
Result calibration_report(Result jobs);

}  // namespace assay::campaign
