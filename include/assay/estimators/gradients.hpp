// The gradient of a mean in its parameters. Each method gives an estimate for each parameter.
#pragma once

#include "assay/estimators/estimate.hpp"

namespace assay::estimators {

/// The mean of a function of parameters and of a point of the unit cube.
struct Response {
  std::size_t dimension = 1;
  std::vector<double> parameters{};
  std::function<double(std::span<const double> parameters, std::span<const double> point)>
      function{};
};

struct Differences {
  double step = 1e-3;
  /// The bias is of order step² if central, and of order step if forward.
  bool central = true;
  /// Both ends use the same point.
  bool common_numbers = true;
};

std::vector<Estimate> finite_difference(const Response& response, const Differences& differences,
                                        std::size_t size, RandomBits bits);

/// The derivatives of the integrand in each parameter, at a fixed point of the unit cube.
struct PathDerivatives {
  std::size_t dimension = 1;
  std::size_t parameters = 1;
  VectorIntegrand derivatives{};
};

/// Unbiased if the integrand is Lipschitz in the parameters. It misses a jump, as of an indicator.
std::vector<Estimate> pathwise(const PathDerivatives& target, std::size_t size, RandomBits bits);

/// An integrand H of draws whose density f holds the parameters.
struct Scored {
  Integral integral{};
  std::size_t parameters = 1;
  /// The derivatives of log f at the draw that a point gives.
  VectorIntegrand scores{};
  /// If the support moves with a parameter: H f at its end, times the speed of that end.
  VectorIntegrand boundary{};
};

/// The mean of H × score, plus the boundary term.
std::vector<Estimate> score_function(const Scored& target, std::size_t size, RandomBits bits);

}  // namespace assay::estimators
