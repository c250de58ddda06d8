// The results of `spectral` and `calibrate`, in the form from which reports are made.
#pragma once

#include "assay/run/calibrate.hpp"
#include "assay/run/result.hpp"
#include "assay/spectral.hpp"

namespace assay::reports {

/// It has figures in place of statistics, and no false-alarm rate.
Result as_result(const SpectralResult& spectral);

/// The caller adds the time and the replay command.
Result as_result(const CalibrationResult& calibration, const CalibrationOptions& options);

/// The verdict of a calibration and Markdown tables, which also read well as they are.
std::string calibration_text(const Result& result);

}  // namespace assay::reports
