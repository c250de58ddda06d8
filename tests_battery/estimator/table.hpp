// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::estimator {

extern const judge::Test discrepancy_test;
extern const judge::Test net_test;

inline judge::Tests point_tests() { return {discrepancy_test, net_test}; }

extern const judge::Test bias_test;
extern const judge::Test spread_test;
extern const judge::Test coverage_test;
extern const judge::Test copies_test;
extern const judge::Test zero_error_test;

inline judge::Tests replication_tests() {
  return {bias_test, spread_test, coverage_test, copies_test, zero_error_test};
}

}  // namespace assay::estimator
