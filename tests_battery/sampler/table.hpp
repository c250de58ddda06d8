// The table of this folder's tests. Each is defined beside its code.
#pragma once

#include "src/judge/test.hpp"

namespace assay::sampler {

extern const judge::Test support_test;
extern const judge::Test extremes_test;
extern const judge::Test ties_test;
extern const judge::Test repeats_test;
extern const judge::Test granularity_test;
extern const judge::Test residues_test;

inline judge::Tests tests() {
  return {support_test, extremes_test, ties_test, repeats_test, granularity_test, residues_test};
}

}  // namespace assay::sampler
