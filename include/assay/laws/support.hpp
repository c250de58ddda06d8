#pragma once

#include <limits>

namespace assay {

/// Where a law's values lie. A draw may equal an end unless that end is open.
struct Support {
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
  bool open_low = false;
  bool open_high = false;
};

}  // namespace assay
