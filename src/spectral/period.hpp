#pragma once

#include <string>

#include "assay/spectral.hpp"
#include "src/spectral/big.hpp"

namespace assay::spectral {

struct PeriodFinding {
  Period period;
  std::string reason;
};

/// Whether the recurrence has the longest period that its modulus and order allow.
PeriodFinding decide_period(const Recurrence& recurrence);

}  // namespace assay::spectral
