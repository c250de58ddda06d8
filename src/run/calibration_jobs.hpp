// Calibration as a campaign. Each job returns its p-values, as a Result with an outcome for each
// statistic: `first_stage_statistics` holds the normal scores of a first stage, and
// `first_stage_p_values` the natural logarithms of any other p-values. Its `count` is its seeds.
#pragma once

#include "assay/run/calibrate.hpp"

namespace assay::run {

/// The jobs' results are its `checks`.
Result run_calibration_jobs(const CalibrationOptions& options);

CalibrationResult judge_calibration(const Result& jobs);

/// The verdict and table as a Result. That of a shard keeps its jobs, for merging.
Result calibration_report(Result jobs);

}  // namespace assay::run
