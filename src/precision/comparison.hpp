// Values that were stored at two precisions.
#pragma once

#include <span>
#include <vector>

#include "src/precision/precision.hpp"

namespace assay::precision {

/// Whether two stored values may stand for one draw.
bool may_be_equal(double x, const Precision& of_x, double y, const Precision& of_y);

/// Values as the coarser of two precisions would have stored them. One whose finer cell lies across
/// the border of two coarse ones may belong to either, so it is rounded both ways.
struct Coarsened {
  std::vector<double> down;
  std::vector<double> up;
};

Coarsened coarsen(std::span<const double> values, const Precision& first, const Precision& second);

}  // namespace assay::precision
