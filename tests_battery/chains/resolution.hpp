// What a stored value says about the draw that it stands for.
#pragma once

#include <span>
#include <vector>

#include "src/input/tables/table.hpp"

namespace assay::chains {

/// Doubles in memory or in a file may have been floats before.
precision::Precision precision_in_effect(std::span<const double> values,
                                         precision::Precision precision);

/// The values that would have been stored as x.
struct Cell {
  double low = 0;
  double high = 0;
};

Cell cell_of(double x, const precision::Precision& precision);

/// Whether two stored values may stand for one draw.
bool may_be_equal(double x, const precision::Precision& of_x, double y,
                  const precision::Precision& of_y);

/// Values as the coarser of two precisions would have stored them. One whose finer cell lies across
/// the border of two coarse ones may belong to either, so it is rounded both ways.
struct Coarsened {
  std::vector<double> down;
  std::vector<double> up;
};

Coarsened coarsen(std::span<const double> values, const precision::Precision& first,
                  const precision::Precision& second);

}  // namespace assay::chains
