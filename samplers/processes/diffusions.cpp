// Brownian motion and its relatives by their exact transitions, and schemes for other SDEs.
#include <fmt/format.h>

#include <cmath>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/processes/simulator.hpp"

namespace assay::processes {
namespace {

using processes::State;

// The last time of a grid may miss the bridge's end by rounding.
double time_on_bridge(double t, double duration) {
  if (t > duration * (1 + 1e-5)) {
    throw Error(fmt::format("the bridge ends at time {}, before the time {}", duration, t));
  }
  return t > duration * (1 - 1e-5) ? duration : t;
}

}  // namespace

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

Simulator brownian_motion(State start, double mu, double sigma) {
  return stepping(std::move(start), [=](RandomBits bits, double s, double t, State& x) {
    for (double& coordinate : x) {
      coordinate += mu * (t - s) + sigma * std::sqrt(t - s) * standard_normal(bits);
    }
  });
}

Simulator bridge_by_steps(double start, double end, double duration, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    t = time_on_bridge(t, duration);
    const double share = (t - s) / (duration - s);
    x[0] = t == duration ? end
                         : x[0] + (end - x[0]) * share +
                               sigma * std::sqrt((duration - t) * share) * standard_normal(bits);
  });
}

Simulator bridge_by_pinning(double start, double end, double duration, double sigma) {
  return {.at = [=](const Times& times) {
    Times extended = times;
    for (double& t : extended) {
      t = time_on_bridge(t, duration);
    }
    extended.push_back(duration);
    const PathSampler motion = brownian_motion({start}, 0, sigma).at(extended);
    return PathSampler([=](RandomBits bits) {
      Path path = motion(bits);
      const double miss = end - path.values.back();
      path.values.pop_back();
      for (std::size_t i = 0; i < times.size(); ++i) {
        path.values[i] =
            extended[i] == duration ? end : path.values[i] + miss * extended[i] / duration;
      }
      path.times = times;
      return path;
    });
  }};
}

Simulator bridge_maxima(double end) {
  return {.at = [end](const Times& times) {
    return PathSampler([end, times](RandomBits bits) {
      Path path{.times = times, .values = times};
      for (double& value : path.values) {
        const double spread = -2 * std::log(bits.uniform());
        const double root = std::sqrt(end * end + spread);
        value = end < 0 ? spread / (2 * (root - end)) : (end + root) / 2;  // Neither cancels.
      }
      return path;
    });
  }};
}

Simulator geometric_motion(double start, double mu, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    x[0] *= std::exp((mu - sigma * sigma / 2) * (t - s) +
                     sigma * std::sqrt(t - s) * standard_normal(bits));
  });
}

Simulator ornstein_uhlenbeck(double start, double theta, double mean, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    const double loss = -std::expm1(-theta * (t - s));
    x[0] += (mean - x[0]) * loss +
            sigma * std::sqrt(loss * (2 - loss) / (2 * theta)) * standard_normal(bits);
  });
}

// A gamma variate whose shape has a Poisson part.
Simulator cox_ingersoll_ross(double start, double theta, double mean, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    const double scale = sigma * sigma * -std::expm1(-theta * (t - s)) / (2 * theta);
    const auto extra =
        static_cast<double>(poisson_variate(bits, x[0] * std::exp(-theta * (t - s)) / scale));
    x[0] = scale * standard_gamma(bits, 2 * theta * mean / (sigma * sigma) + extra);
  });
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
