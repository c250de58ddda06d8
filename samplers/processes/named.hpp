// The simulators of the named processes: diffusions by their exact transitions, and chains by their
// mechanisms.
#pragma once

#include <fmt/format.h>

#include <cmath>
#include <map>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/processes/simulator.hpp"

namespace assay::processes {

/// The last time of a grid may miss the bridge's end by rounding.
inline double time_on_bridge(double t, double duration) {
  if (t > duration * (1 + 1e-5)) {
    throw Error(fmt::format("the bridge ends at time {}, before the time {}", duration, t));
  }
  return t > duration * (1 - 1e-5) ? duration : t;
}

inline Simulator brownian_motion(State start, double mu, double sigma) {
  return stepping(std::move(start), [=](RandomBits bits, double s, double t, State& x) {
    for (double& coordinate : x) {
      coordinate += mu * (t - s) + sigma * std::sqrt(t - s) * standard_normal(bits);
    }
  });
}

inline Simulator bridge_by_steps(double start, double end, double duration, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    t = time_on_bridge(t, duration);
    const double share = (t - s) / (duration - s);
    x[0] = t == duration ? end
                         : x[0] + (end - x[0]) * share +
                               sigma * std::sqrt((duration - t) * share) * standard_normal(bits);
  });
}

inline Simulator bridge_by_pinning(double start, double end, double duration, double sigma) {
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

/// Each value is the maximum of a new standard bridge from 0 to `end`.
inline Simulator bridge_maxima(double end) {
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

inline Simulator geometric_motion(double start, double mu, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    x[0] *= std::exp((mu - sigma * sigma / 2) * (t - s) +
                     sigma * std::sqrt(t - s) * standard_normal(bits));
  });
}

inline Simulator ornstein_uhlenbeck(double start, double theta, double mean, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    const double loss = -std::expm1(-theta * (t - s));
    x[0] += (mean - x[0]) * loss +
            sigma * std::sqrt(loss * (2 - loss) / (2 * theta)) * standard_normal(bits);
  });
}

/// A gamma variate whose shape has a Poisson part.
inline Simulator cox_ingersoll_ross(double start, double theta, double mean, double sigma) {
  return stepping({start}, [=](RandomBits bits, double s, double t, State& x) {
    const double scale = sigma * sigma * -std::expm1(-theta * (t - s)) / (2 * theta);
    const auto extra =
        static_cast<double>(poisson_variate(bits, x[0] * std::exp(-theta * (t - s)) / scale));
    x[0] = scale * standard_gamma(bits, 2 * theta * mean / (sigma * sigma) + extra);
  });
}

inline Recurrence simple_walk(double start, double up, double hold) {
  return {start, [=](RandomBits bits, std::int64_t, double x) {
            if (hold > 0 && bits.uniform() < hold) {
              return x;
            }
            return bits.uniform() < up ? x + 1 : x - 1;
          }};
}

/// `edges` holds pairs of vertices.
inline Recurrence graph_walk(double start, const Rows& edges) {
  std::map<double, std::vector<double>> doors;
  for (const std::vector<double>& edge : edges) {
    doors[edge[0]].push_back(edge[1]);
    doors[edge[1]].push_back(edge[0]);
  }
  return {start, [doors = std::move(doors)](RandomBits bits, std::int64_t, double x) {
            const std::vector<double>& here = doors.at(x);
            return here[uniform_below(bits, here.size())];
          }};
}

/// The x balls in the first urn are those with the lowest numbers.
inline Recurrence ehrenfest(double start, unsigned balls) {
  return {start, [balls](RandomBits bits, std::int64_t, double x) {
            return static_cast<double>(uniform_below(bits, balls)) < x ? x - 1 : x + 1;
          }};
}

inline Recurrence hypercube(double start, unsigned bits) {
  return {start, [bits](RandomBits source, std::int64_t, double x) {
            return static_cast<double>(static_cast<std::uint64_t>(x) ^
                                       (std::uint64_t{1} << uniform_below(source, bits)));
          }};
}

/// One individual dies, and the child of another or of itself takes its place.
inline Recurrence moran(double start, unsigned size, double mutation) {
  return {start, [=](RandomBits bits, std::int64_t, double x) {
            const bool dead = static_cast<double>(uniform_below(bits, size)) < x;
            const bool parent = static_cast<double>(uniform_below(bits, size)) < x;
            const bool child = parent != (bits.uniform() < mutation);
            return x + (child ? 1 : 0) - (dead ? 1 : 0);
          }};
}

}  // namespace assay::processes
