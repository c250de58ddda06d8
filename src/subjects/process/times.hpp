// What the times of users' paths have to satisfy, and what rounding has done to them.
#pragma once

#include <optional>
#include <span>

#include "src/laws/paths/path_law.hpp"

namespace assay::process {

/// Whether increasing times are evenly spaced but for their rounding.
bool evenly_spaced(std::span<const double> times, const precision::Precision& stored);

/// Puts snapshots that are evenly spaced but for rounding back on their grid. Those, and times with
/// under five digits, then count as exact.
void even_out(paths::Piece& piece);

/// Many paths of jumps or events without a horizon must be equally long. Otherwise each may have
/// lost the wait that its window cut off, and the waits that are left would be too short.
class FixedLength {
 public:
  [[nodiscard]] bool allow(const Path& path) {
    if (path.horizon || path.form == Path::Form::snapshots || path.form == Path::Form::points) {
      return true;
    }
    length_ = length_.value_or(path.times.size());
    return length_ == path.times.size();
  }

 private:
  std::optional<std::size_t> length_;
};

}  // namespace assay::process
