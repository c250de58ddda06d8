// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::mcmc {

extern const judge::Test support_test;
extern const judge::Test invariance_test;
extern const judge::Test rank_test;
extern const judge::Test stationary_test;
extern const judge::Test detailed_balance_test;
extern const judge::Test joint_test;
extern const judge::Test sbc_test;
extern const judge::Test movement_test;

inline judge::Tests tests() {
  return {support_test,          invariance_test, rank_test, stationary_test,
          detailed_balance_test, joint_test,      sbc_test,  movement_test};
}

}  // namespace assay::mcmc
