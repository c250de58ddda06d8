// Paths step by step, and schemes for SDEs.

#include <cmath>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/processes/simulator.hpp"

namespace assay::processes {

Simulator stepping(State start, Step step) {
  return {.at = [start = std::move(start), step = std::move(step)](const Times& times) {
    return PathSampler([start, step, times](RandomBits bits) {
      Path path{.times = times};
      path.values.reserve(times.size() * start.size());
      State x = start;
      double now = 0;
      for (const double t : times) {
        if (t > now) {
          step(bits, now, t, x);
          now = t;
        }
        for (const double coordinate : x) {
          path.values.push_back(coordinate);
        }
      }
      return path;
    });
  }};
}

Simulator euler_maruyama(const processes::Sde& sde) {
  return stepping(sde.start, [scheme = processes::euler_scheme(sde), dw = State(sde.noises)](
                                 RandomBits bits, double s, double t, State& x) mutable {
    for (double& increment : dw) {
      increment = std::sqrt(t - s) * standard_normal(bits);
    }
    scheme(s, t - s, dw, x);
  });
}

}  // namespace assay::processes

namespace assay::processes {

Scheme euler_scheme(Sde sde) {
  State a(sde.start.size());
  State b(sde.start.size() * sde.noises);
  return [sde = std::move(sde), a, b](double t, double h, std::span<const double> dw,
                                      std::span<double> x) mutable {
    sde.drift(t, x, a);
    sde.diffusion(t, x, b);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] += a[i] * h;
      for (std::size_t j = 0; j < dw.size(); ++j) {
        x[i] += b[i * dw.size() + j] * dw[j];
      }
    }
  };
}

Scheme milstein_scheme(Sde sde) {
  if (sde.noises != 1) {
    throw Error(fmt::format("Milstein's scheme needs a single noise, not {}", sde.noises));
  }
  const State zeros(sde.start.size());
  return [sde = std::move(sde), a = zeros, b = zeros, moved = zeros, b_moved = zeros](
             double t, double h, std::span<const double> dw, std::span<double> x) mutable {
    sde.drift(t, x, a);
    sde.diffusion(t, x, b);
    // The derivative of B in the direction of B.
    const double reach = 1e-4 * std::sqrt(h);
    for (std::size_t i = 0; i < x.size(); ++i) {
      moved[i] = x[i] + reach * b[i];
    }
    sde.diffusion(t, moved, b_moved);
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] += a[i] * h + b[i] * dw[0] + (b_moved[i] - b[i]) / reach * (dw[0] * dw[0] - h) / 2;
    }
  };
}

}  // namespace assay::processes
