#pragma once

#include <cstdint>

namespace assay {

/// The values that a generator claims are equally likely, both ends included.
struct Range {
  std::uint64_t least = 0;
  std::uint64_t greatest = 0;

  friend bool operator==(const Range&, const Range&) = default;
};

}  // namespace assay
