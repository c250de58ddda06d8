// The test of rows that the law rules out.
#pragma once

#include <cstdint>
#include <span>
#include <string>

#include "assay/run/result.hpp"

namespace assay::joint {

class SupportTest {
 public:
  /// `fault` says why the law rules the row out, and is empty if it does not. Returns whether the
  /// row is possible.
  bool admit(std::span<const double> row, const std::string& fault);

  [[nodiscard]] Outcome look() const;

 private:
  std::uint64_t rows_ = 0;
  std::uint64_t faults_ = 0;
  std::string first_;
};

}  // namespace assay::joint
