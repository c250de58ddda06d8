#if __has_include(<catch2/catch_test_macros.hpp>)
#include <catch2/catch_test_macros.hpp>
#else
#include <catch2/catch.hpp>
#endif

#include <assay/assertions.hpp>

#include "rayleigh.hpp"

TEST_CASE("the Rayleigh sampler follows its density") {
  const auto density = [](double x) { return x * std::exp(-x * x / 8); };
  ASSAY_CHECK(assay::test_sampler(Rayleigh{2}, assay::Law::from_pdf(density, {.low = 0})));
}
