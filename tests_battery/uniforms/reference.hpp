// A sample that stands for a law.
#pragma once

#include <cstdint>
#include <vector>

#include "src/input/tables/table.hpp"

namespace assay::uniforms {

struct Reference {
  /// Ascending, with no NaN.
  std::vector<double> values{};
  /// The same exactly, if they are all integers and doubles cannot hold them.
  std::vector<std::int64_t> integers{};
  precision::Precision precision{};
};

}  // namespace assay::uniforms
