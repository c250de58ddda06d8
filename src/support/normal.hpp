// The standard normal law, for all that judges. The samplers have their own.
#pragma once

#include <cmath>
#include <numbers>

namespace assay {

/// It keeps its digits in the lower tail, so the upper one is `normal_cdf(-z)`.
inline double normal_cdf(double z) { return std::erfc(-z / std::numbers::sqrt2) / 2; }

inline double normal_density(double z) {
  return std::exp(-z * z / 2) / std::sqrt(2 * std::numbers::pi);
}

}  // namespace assay
