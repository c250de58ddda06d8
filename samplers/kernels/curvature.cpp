// Slopes and peaks of a target. They only shape proposals, so no error here can bias a kernel.
#include <algorithm>

#include "assay/error.hpp"
#include "samplers/kernels/families.hpp"

namespace assay::kernels {
namespace {

using samplers::Matrix;

Gradient central_differences(const Target& target) {
  return [log_density = target.log_density, point = State(target.dimension)](
             Point state, std::span<double> slope) mutable {
    std::ranges::copy(state, point.begin());
    for (std::size_t i = 0; i < point.size(); ++i) {
      const double reach = 1e-6 * (std::abs(state[i]) + 0.01);
      point[i] = state[i] + reach;
      const double above = log_density(point);
      point[i] = state[i] - reach;
      slope[i] = (above - log_density(point)) / (2 * reach);
      point[i] = state[i];
    }
  };
}

// Cholesky's factor of the inverse of minus the Hessian, if that is positive definite.
std::optional<Matrix> curvature_root(const Gradient& gradient, State point) {
  const std::size_t size = point.size();
  Matrix bend(size, size);
  State above(size);
  State below(size);
  for (std::size_t i = 0; i < size; ++i) {
    const double centre = point[i];
    const double reach = 1e-3 * (std::abs(centre) + 0.1);
    point[i] = centre + reach;
    gradient(point, above);
    point[i] = centre - reach;
    gradient(point, below);
    point[i] = centre;
    for (std::size_t j = 0; j < size; ++j) {
      const double half = (below[j] - above[j]) / (4 * reach);
      bend(i, j) += half;
      bend(j, i) += half;
    }
    // A fall in the slope that is within rounding is no curvature.
    if (!(below[i] - above[i] > 1e-6 * std::abs(below[i]) + 1e-8)) {
      return std::nullopt;
    }
  }
  try {
    const Matrix spread = samplers::inverse(bend);
    return samplers::cholesky(0.5 * (spread + samplers::transpose(spread)));
  } catch (const Error&) {
    return std::nullopt;
  }
}

// Takes the longest of the halved steps that climbs, and returns the gain.
double climb(const Target& target, State& point, const State& step) {
  const double height = target.log_density(point);
  State next(point.size());
  for (int halvings = 0; halvings < 40; ++halvings) {
    for (std::size_t i = 0; i < next.size(); ++i) {
      next[i] = point[i] + std::ldexp(step[i], -halvings);
    }
    if (const double gain = target.log_density(next) - height; gain >= 0) {
      point = next;
      return gain;
    }
  }
  return 0;
}

}  // namespace

Gradient gradient_of(const Target& target) {
  return [gradient = target.gradient ? target.gradient : central_differences(target)](
             Point state, std::span<double> slope) {
    gradient(state, slope);
    std::ranges::replace_if(slope, [](double value) { return !std::isfinite(value); }, 0.0);
  };
}

std::optional<Peak> find_peak(const Target& target) {
  const Gradient gradient = gradient_of(target);
  State point = targets::some_state(target);
  State step(point.size());
  std::optional<Matrix> root;
  for (int round = 0; round < 200; ++round) {
    gradient(point, step);
    root = curvature_root(gradient, point);
    if (root) {
      step = *root * (samplers::transpose(*root) * step);
    }
    if (climb(target, point, step) < 1e-6) {
      break;
    }
  }
  return root ? std::optional(Peak{point, *root}) : std::nullopt;
}

}  // namespace assay::kernels
