#pragma once

#include <cstdint>

namespace assay {

/// Of a list of checks, number `index` and every `count`-th after it. Both count from 1.
struct Shard {
  std::uint64_t index = 1;
  std::uint64_t count = 1;
};

}  // namespace assay
