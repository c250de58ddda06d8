// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::joint {

extern const judge::Test support_test;
extern const judge::Test covariance_test;
extern const judge::Test joint_cells_test;
extern const judge::Test positions_test;
extern const judge::Test pairs_test;
extern const judge::Test cycles_test;
extern const judge::Test orders_test;
extern const judge::Test ties_test;
extern const judge::Test repeats_test;
extern const judge::Test residues_test;

inline judge::Tests tests() {
  return {support_test, covariance_test, joint_cells_test, positions_test, pairs_test,
          cycles_test,  orders_test,     ties_test,        repeats_test,   residues_test};
}

}  // namespace assay::joint
