// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::process {

extern const judge::Test support_test;
extern const judge::Test rates_test;
extern const judge::Test transitions_test;
extern const judge::Test last_wait_test;
extern const judge::Test repeats_test;
extern const judge::Test copies_test;
extern const judge::Test dependence_test;
extern const judge::Test covariance_test;

inline judge::Tests tests() {
  return {support_test, rates_test,  transitions_test, last_wait_test,
          repeats_test, copies_test, dependence_test,  covariance_test};
}

extern const judge::Test convergence_test;
extern const judge::Test strong_order_test;
extern const judge::Test weak_order_test;

inline judge::Tests order_tests() { return {convergence_test, strong_order_test, weak_order_test}; }

}  // namespace assay::process
