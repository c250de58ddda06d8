#include <gtest/gtest.h>

#include <assay/assertions.hpp>

#include "rayleigh.hpp"

TEST(Rayleigh, FollowsItsLawAtEveryScale) {
  const double root = std::sqrt(0.5);
  ASSAY_EXPECT(assay::sweep_sampler({{Rayleigh{1e-9 * root}, "weibull(shape=2,scale=1e-9)"},
                                     {Rayleigh{root}, "weibull(shape=2,scale=1)"},
                                     {Rayleigh{1e9 * root}, "weibull(shape=2,scale=1e9)"}}));
}
