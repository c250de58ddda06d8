// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::uniforms {

extern const judge::Test chi_square_test;
extern const judge::Test kolmogorov_smirnov_test;
extern const judge::Test anderson_darling_test;
extern const judge::Test worst_cell_test;
extern const judge::Test tails_test;
extern const judge::Test moments_test;
extern const judge::Test autocorrelation_test;
extern const judge::Test serial_test;
extern const judge::Test gap_test;
extern const judge::Test runs_test;

inline judge::Tests tests() {
  return {
      chi_square_test, kolmogorov_smirnov_test, anderson_darling_test, worst_cell_test, tails_test,
      moments_test,    autocorrelation_test,    serial_test,           gap_test,        runs_test};
}

}  // namespace assay::uniforms
