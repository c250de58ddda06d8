// Calibration as a campaign. Each job returns its p-values, as a Result with an outcome for each
// statistic. Beside `first_stage_p_values`, `first_stage_statistics` holds them without loss: as
// normal scores for a first stage, and otherwise as natural logarithms. Its `count` is its seeds.
#pragma once

#include "assay/run/calibrate.hpp"

namespace assay::campaign {

inline constexpr const char* first_stage_name = "first stage";

/// The jobs' results are its `checks`.
Result run_calibration_jobs(const CalibrationOptions& options);

CalibrationResult judge_calibration(const Result& jobs);

/// The verdict and table as a Result. That of a shard keeps its jobs, for merging.
Result calibration_report(Result jobs);

}  // namespace assay::campaign
