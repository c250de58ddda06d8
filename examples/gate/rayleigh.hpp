// The new sampler that this folder gates in every way: the Rayleigh law, with density
// x exp(-x² / 2σ²) / σ². It is the Weibull law of shape 2 and scale σ√2.
#pragma once

#include <cmath>
#include <random>

struct Rayleigh {
  double sigma = 1;

  template <class Engine>
  double operator()(Engine& engine) const {
    const auto uniform = std::generate_canonical<double, 53>(engine);  // It may be 0.
    return sigma * std::sqrt(-2 * std::log1p(-uniform));
  }
};
