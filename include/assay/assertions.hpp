// One-line assertions that a result is a pass. If it is not, they print its report. Include your
// test framework's own header too.
//
//     ASSAY_CHECK(assay::test_sampler(MyGamma(0.5), "gamma(shape=0.5)"));    // Catch2, 2 or 3
//     ASSAY_EXPECT(assay::test_sampler(MyGamma(0.5), "gamma(shape=0.5)"));   // GoogleTest
#pragma once

#include "assay/assay.hpp"

#define ASSAY_DETAIL_CATCH(assertion, ...)              \
  do {                                                  \
    const ::assay::Result assay_result = (__VA_ARGS__); \
    INFO(::assay::to_text(assay_result));               \
    assertion(assay_result.passed());                   \
  } while (false)

#define ASSAY_DETAIL_GOOGLE(assertion, ...)                             \
  do {                                                                  \
    const ::assay::Result assay_result = (__VA_ARGS__);                 \
    assertion(assay_result.passed()) << ::assay::to_text(assay_result); \
  } while (false)

/// For Catch2. ASSAY_REQUIRE also ends the test case.
#define ASSAY_CHECK(...) ASSAY_DETAIL_CATCH(CHECK, __VA_ARGS__)
#define ASSAY_REQUIRE(...) ASSAY_DETAIL_CATCH(REQUIRE, __VA_ARGS__)

/// For GoogleTest. ASSAY_ASSERT also ends the test.
#define ASSAY_EXPECT(...) ASSAY_DETAIL_GOOGLE(EXPECT_TRUE, __VA_ARGS__)
#define ASSAY_ASSERT(...) ASSAY_DETAIL_GOOGLE(ASSERT_TRUE, __VA_ARGS__)
