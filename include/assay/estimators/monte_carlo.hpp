// Plain Monte Carlo, and the ways to reduce its variance without changing the law of the draws.
// `size` counts the evaluations of the integrand, a pilot run's aside.
#pragma once

#include "assay/estimators/estimate.hpp"

namespace assay::estimators {

Estimate plain(const Integral& integral, std::size_t size, RandomBits bits);

struct FixedWidth {
  /// Of the normal interval at `level`.
  double half_width = 0;
  double level = 0.95;
  std::size_t pilot = 100;
  /// Draws until the interval is short enough, at a bias of order 1/N. Otherwise the pilot sets the
  /// size of a fresh run, which is unbiased.
  bool sequential = false;
  /// The run ends here, even if its interval is still too wide.
  std::size_t most = 100'000'000;
};

Estimate fixed_width(const Integral& integral, const FixedWidth& rule, RandomBits bits);

/// A smooth function of several means over the unit cube.
struct FunctionOfMeans {
  std::size_t dimension = 1;
  std::size_t means = 1;
  VectorIntegrand integrands{};
  Integrand function{};
};

/// The variance is g'Cg/N, with the gradient g by central differences. The bias is of order 1/N.
Estimate delta_method(const FunctionOfMeans& target, std::size_t size, RandomBits bits);

/// Pairs U with 1 - U. The error comes from the means of the pairs.
Estimate antithetic(const Integral& integral, std::size_t size, RandomBits bits);

struct Control {
  Integrand function{};
  double mean = 0;
};

/// With a pilot run to fit the coefficients it is unbiased. With a `pilot` of 0 the run itself fits
/// them, at a bias of order 1/N. A control that the others determine gets no weight.
Estimate control_variates(const Integral& integral, std::span<const Control> controls,
                          std::size_t size, std::size_t pilot, RandomBits bits);

/// The mean of E[Y | V].
struct Conditioning {
  /// V has `conditions` components, and is a function of `dimension` uniforms.
  std::size_t dimension = 1;
  std::size_t conditions = 1;
  VectorIntegrand condition{};
  Integrand expectation{};
};

Estimate conditional(const Conditioning& target, std::size_t size, RandomBits bits);

struct Strata {
  /// The equal slices of the first axes; the other axes are left whole.
  std::vector<std::size_t> slices{};
  /// If not 0, a pilot run of this size finds each stratum's standard deviation, and draws are
  /// shared in proportion to it. Otherwise they are shared equally.
  std::size_t pilot = 0;
};

/// Every stratum gets at least two draws.
Estimate stratified(const Integral& integral, const Strata& strata, std::size_t size,
                    RandomBits bits);

/// The mean of independent designs of size / designs points.
Estimate latin_hypercube(const Integral& integral, std::size_t size, std::size_t designs,
                         RandomBits bits);

}  // namespace assay::estimators
