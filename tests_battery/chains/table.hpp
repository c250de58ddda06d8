// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::chains {

extern const judge::Test agreement_test;
extern const judge::Test drift_test;
extern const judge::Test stuck_test;
extern const judge::Test separation_test;
extern const judge::Test support_test;
extern const judge::Test extremes_test;
extern const judge::Test mean_test;
extern const judge::Test variance_test;
extern const judge::Test quantiles_test;
extern const judge::Test tails_test;
extern const judge::Test atoms_test;

inline judge::Tests tests() {
  return {agreement_test, drift_test,    stuck_test, separation_test,
          support_test,   extremes_test, mean_test,  variance_test,
          quantiles_test, tails_test,    atoms_test};
}

}  // namespace assay::chains
