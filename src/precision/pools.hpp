// Where a type runs out. Correct programs differ there: they underflow, flush to zero, clamp, or
// round to the end of the support. So all values in such a stretch count as one.
#pragma once

#include <span>
#include <vector>

#include "src/precision/precision.hpp"

namespace assay::precision {

/// The stretch around 0, and those at `ends` where the values pile up as at a pole.
std::vector<Cell> pools_of(std::span<const double> values, const Precision& precision, Cell ends);

/// The cell of x, with any pool that holds x.
Cell pooled_cell_of(double x, const Precision& precision, std::span<const Cell> pools);

/// Gives all the values in each pool the least of them.
void merge_pools(std::span<double> values, std::span<const Cell> pools);

}  // namespace assay::precision
