// Poisson processes on the line and in the plane.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/processes/simulator.hpp"

namespace assay::processes {
namespace {

// A bound that is found on a grid is raised by this factor.
constexpr double bound_margin = 1.25;

void check_mean(double mean) {
  if (!(mean <= static_cast<double>(most_moves))) {
    throw Error(fmt::format("a path would take {:.3g} events; the most is {}", mean, most_moves));
  }
}

Times steady_events(RandomBits bits, double rate, double horizon) {
  check_mean(rate * horizon);
  Times times;
  double t = standard_exponential(bits) / rate;
  while (t <= horizon) {
    if (times.size() > 2 * most_moves) {
      throw Error("the generator gives gaps that never reach the horizon");
    }
    times.push_back(t);
    t += standard_exponential(bits) / rate;
  }
  return times;
}

bool survives(RandomBits bits, double rate, double bound) {
  if (rate > bound) {
    throw Error(
        fmt::format("the rate reaches {}, above its bound {}; give a higher bound", rate, bound));
  }
  return bits.uniform() * bound < rate;
}

// Adds snapshots to a simulator of events or jumps.
Simulator with_snapshots(std::function<PathSampler(double)> until) {
  const auto at = [until](const Times& times) {
    return PathSampler([times, whole = until(times.back())](RandomBits bits) {
      const Path fine = whole(bits);
      Path path{.times = times, .values = times};
      for (double& value : path.values) {
        const auto passed = std::ranges::upper_bound(fine.times, value) - fine.times.begin();
        value = fine.values.empty() ? static_cast<double>(passed)
                                    : fine.values[static_cast<std::size_t>(passed - 1)];
      }
      return path;
    });
  };
  return {.at = at, .until = std::move(until)};
}

// The integral of the rate at evenly spaced knots, by the midpoint rule.
std::vector<double> cumulative_rate(const processes::Poisson& model, double horizon,
                                    std::size_t panels) {
  const double width = horizon / static_cast<double>(panels);
  std::vector<double> sums(panels + 1);
  for (std::size_t i = 0; i < panels; ++i) {
    sums[i + 1] = sums[i] + width * model.rate((static_cast<double>(i) + 0.5) * width);
  }
  return sums;
}

}  // namespace

Simulator poisson_by_gaps(double rate) {
  // Counts need no events, so their cost does not grow with the rate.
  Simulator simulator =
      stepping({0}, [rate](RandomBits bits, double s, double t, processes::State& count) {
        count[0] += static_cast<double>(poisson_variate(bits, rate * (t - s)));
      });
  simulator.until = [rate](double horizon) {
    return PathSampler([=](RandomBits bits) {
      return Path{Path::Form::events, steady_events(bits, rate, horizon), {}, horizon};
    });
  };
  return simulator;
}

Simulator poisson_by_sorting(double rate) {
  return with_snapshots([rate](double horizon) {
    check_mean(rate * horizon);
    return PathSampler([=](RandomBits bits) {
      Times times(static_cast<std::size_t>(poisson_variate(bits, rate * horizon)));
      for (double& t : times) {
        t = horizon * bits.uniform();
      }
      std::ranges::sort(times);
      return Path{Path::Form::events, std::move(times), {}, horizon};
    });
  });
}

Simulator poisson_by_thinning(processes::Poisson model) {
  return with_snapshots([model = std::move(model)](double horizon) {
    double bound = model.bound.value_or(0);
    constexpr int probes = 1 << 16;
    for (int i = 0; i < probes && !model.bound; ++i) {
      bound = std::max(bound, bound_margin * model.rate(horizon * (i + 0.5) / probes));
    }
    return PathSampler([model, bound, horizon](RandomBits bits) {
      Path path{Path::Form::events, {}, {}, horizon};
      for (const double t : steady_events(bits, bound, horizon)) {
        if (survives(bits, model.rate(t), bound)) {
          path.times.push_back(t);
        }
      }
      return path;
    });
  });
}

// The rate is taken as constant on each of at least 2^18 panels, and 32 for each event.
Simulator poisson_by_inversion(processes::Poisson model) {
  return with_snapshots([model = std::move(model)](double horizon) {
    std::vector<double> sums = cumulative_rate(model, horizon, 1 << 18);
    check_mean(sums.back());
    if (const double wanted = std::min(32 * sums.back(), 0x1p25); wanted > 0x1p18) {
      sums = cumulative_rate(model, horizon, static_cast<std::size_t>(wanted));
    }
    return PathSampler([sums = std::move(sums), horizon](RandomBits bits) {
      Times times = steady_events(bits, 1, sums.back());
      for (double& t : times) {
        const auto after = std::ranges::lower_bound(sums, t);
        const double panels =
            static_cast<double>(after - sums.begin()) - (*after - t) / (*after - after[-1]);
        t = horizon * (panels / static_cast<double>(sums.size() - 1));
      }
      return Path{Path::Form::events, std::move(times), {}, horizon};
    });
  });
}

Simulator spatial_poisson(processes::SpatialPoisson model) {
  return {.points = [model = std::move(model)] {
    double bound = model.bound.value_or(0);
    constexpr int side = 256;
    for (int i = 0; i < side && !model.bound; ++i) {
      for (int j = 0; j < side; ++j) {
        bound = std::max(bound, bound_margin * model.rate(model.width * (i + 0.5) / side,
                                                          model.height * (j + 0.5) / side));
      }
    }
    check_mean(bound * model.width * model.height);
    return PathSampler([model, bound](RandomBits bits) {
      Path path{.form = Path::Form::points};
      for (auto left = poisson_variate(bits, bound * model.width * model.height); left > 0;
           --left) {
        const double x = model.width * bits.uniform();
        const double y = model.height * bits.uniform();
        if (survives(bits, model.rate(x, y), bound)) {
          path.values.insert(path.values.end(), {x, y});
        }
      }
      return path;
    });
  }};
}

Simulator compound_poisson(double rate, std::function<double(RandomBits)> jump) {
  return with_snapshots([rate, jump = std::move(jump)](double horizon) {
    return PathSampler([=](RandomBits bits) {
      Path path{Path::Form::jumps, {0}, {0}, horizon};
      for (const double t : steady_events(bits, rate, horizon)) {
        path.times.push_back(t);
        path.values.push_back(path.values.back() + jump(bits));
      }
      return path;
    });
  });
}

}  // namespace assay::processes
