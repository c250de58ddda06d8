#pragma once

#include <string>

#include "src/input/tables/table.hpp"
#include "src/subjects/sampler/claim.hpp"

namespace assay::sampler {

/// A first line 0, 1, 2, ... may be pandas' header or a draw. Where that would decide the verdict,
/// the input is refused.
class DoubtfulLine {
 public:
  /// Throws an Error if a lone 0 does not suit the law.
  DoubtfulLine(const input::Table& table, const Law& law);

  /// Throws an Error if the line was read as a vector, and some vector was impossible.
  void settle(const Result& result) const;

 private:
  std::string place_;
  bool read_as_vector_;
};

}  // namespace assay::sampler
