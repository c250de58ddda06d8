// What a scan across the support tells of a user's function, whose place and scale are unknown.
#pragma once

#include <vector>

#include "assay/laws/support.hpp"
#include "src/laws/law.hpp"

namespace assay::laws {

/// A place where the function's arithmetic begins to overflow.
struct Overflow {
  double place = 0;
  /// How far its value jumps there, as `repaired` reads it.
  double jump = 0;
};

/// An overflow inside a formula often gives a harmless 0, as in 1/(1+exp(-x)). It has done harm
/// only if the value jumps. `whole` keeps the scan to integers.
std::vector<Overflow> overflows_of(const Curve& function, const Curve& repaired,
                                   const Support& support, bool whole);

/// exp(f - c), with a constant that brings its total near 1.
Curve exponentiated(const Curve& logarithm, const Support& support, bool whole);

}  // namespace assay::laws
