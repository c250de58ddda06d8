#include "test/subjects/process/subjects.hpp"

#include <algorithm>

namespace assay::testing::subjects {
namespace {

Result deaths_on_a_grid(bool broken, const Options& options, double start) {
  const auto step = [broken](RandomBits& bits, double alive, double, double dt) {
    double now = 0;
    while (alive > 0) {
      now += exponential(bits) / (0.001 * alive);
      if (now > dt) {
        return broken ? alive - 1 : alive;
      }
      --alive;
    }
    return alive;
  };
  return test_process_step(step, Process("death_process(rate=0.001)"), {start, 1, 4}, options);
}

Result square_root_diffusion(bool broken, const Options& options, double dt) {
  const auto step = [broken](RandomBits& bits, double x, double, double h) {
    if (broken) {
      return std::max(0.0, x + (0.04 - x) * h + 0.3 * std::sqrt(x * h) * normal(bits));
    }
    // The chi-square has 16/9 degrees of freedom: one that carries the centre, and the rest.
    const double scale = 0.09 * (1 - std::exp(-h)) / 4;
    const double carried = normal(bits) + std::sqrt(x * std::exp(-h) / scale);
    return scale * (carried * carried + std::chi_squared_distribution(7.0 / 9)(bits));
  };
  return test_process_step(step, Process("cir(theta=1,mean=0.04,sigma=0.3)"), {0.04, dt, 64},
                           options);
}

Result clamped_ou(bool broken, const Options& options) {
  const auto step = [broken](RandomBits& bits, double x, double, double dt) {
    const double next = 2 + ou_step(bits, x - 2, dt);
    return broken ? std::max(next, 0.0) : next;
  };
  return test_process_step(step, Process("ou(theta=1,mean=2,sigma=1)"), {2, 0.25, 64}, options);
}

Result stock(bool broken, const Options& options) {
  const auto step = [broken](RandomBits& bits, double x, double, double dt) {
    return x * std::exp((0.05 - (broken ? 0 : 0.02)) * dt + 0.2 * std::sqrt(dt) * normal(bits));
  };
  return test_process_step(step, Process("gbm(mu=0.05,sigma=0.2)"), {100, 1.0 / 12, 12}, options);
}

Result euler_for_exact(bool broken, const Options& options) {
  const auto step = [broken](RandomBits& bits, double x, double, double dt) {
    return broken ? x - x * dt + std::sqrt(dt) * normal(bits) : ou_step(bits, x, dt);
  };
  return test_process_step(step, Process("ou"), {0, 0.05, 64}, options);
}

Result noise_without_root(bool broken, const Options& options) {
  const auto step = [broken](RandomBits& bits, double x, double, double dt) {
    return x + (broken ? dt : std::sqrt(dt)) * normal(bits);
  };
  return test_process_step(step, Process("brownian_motion"), {0, 0.5, 64}, options);
}

Result shared_noise(bool broken, const Options& options) {
  const auto simulate = [broken](RandomBits& bits) {
    Path path{.times = {0}, .values = {0, 0}};
    for (std::size_t k = 0; k < 32; ++k) {
      const double first = normal(bits);
      const double second = broken ? 0.1 * first + std::sqrt(0.99) * normal(bits) : normal(bits);
      path.times.push_back(path.times.back() + 1);
      path.values.insert(path.values.end(),
                         {path.values[2 * k] + first, path.values[2 * k + 1] + second});
    }
    return path;
  };
  return test_process(simulate, Process("brownian_motion(dimension=2)"), options);
}

Result bridge_variance(bool broken, const Options& options) {
  const auto step = [broken](RandomBits& bits, double x, double t, double dt) {
    const double left = (1 - t - dt) / (1 - t);
    return x * left + std::sqrt(broken && left > 0 ? dt : dt * left) * normal(bits);
  };
  return test_process_step(step, Process("brownian_bridge"), {0, 1.0 / 64, 64}, options);
}

Result arrivals(const Options& options, double rate, bool at_least_one) {
  const auto simulate = [=](RandomBits& bits) {
    Path path{.horizon = 2};
    double t = exponential(bits) / rate;
    while (t <= 2) {
      path.times.push_back(t);
      t += exponential(bits) / rate;
    }
    if (at_least_one && path.times.empty()) {
      path.times.push_back(2 * bits.uniform());
    }
    return path;
  };
  return test_process(simulate, Process("poisson_process(rate=2)"), options);
}

Result stale_rate(bool broken, const Options& options) {
  const auto rate = [](double t) { return 10 + 3 * std::sin(t); };
  const auto simulate = [&](RandomBits& bits) {
    Path path{.horizon = 6};
    for (double t = 0;;) {
      t += exponential(bits) / (broken ? rate(t) : 13);
      if (t > 6) {
        return path;
      }
      if (broken || 13 * bits.uniform() < rate(t)) {
        path.times.push_back(t);
      }
    }
  };
  return test_process(simulate, Process(processes::Poisson{rate}), options);
}

// The defect draws the wait and the direction from one uniform.
Result queue(bool broken, const Options& options) {
  const auto simulate = [broken](RandomBits& bits) {
    Path path{Path::Form::jumps, {0}, {0}, 10};
    for (;;) {
      const double k = path.values.back();
      const double total = k > 0 ? 3 : 1;
      const double u = bits.uniform();
      const double t = path.times.back() - std::log(u) / total;
      if (t > 10) {
        return path;
      }
      path.times.push_back(t);
      path.values.push_back((broken ? u : bits.uniform()) * total < 1 ? k + 1 : k - 1);
    }
  };
  return test_process(simulate, Process("mm1_queue(arrival=1,service=2)"), options);
}

Result rare_move(bool broken, const Options& options) {
  const auto step = [broken](RandomBits& bits, double x, double, double) {
    const double u = bits.uniform();
    return x == 0 && u < 0.001 && !broken ? 2.0 : u < 0.5 ? 1.0 : 0.0;
  };
  const processes::MarkovChain chain{.matrix = {{0.5, 0.499, 0.001}, {0.5, 0.5, 0}, {0.5, 0.5, 0}}};
  return test_process_step(step, Process(chain), {}, options);
}

Result fixed_count(bool broken, const Options& options) {
  const auto simulate = [broken](RandomBits& bits) {
    Path path{.form = Path::Form::points};
    for (int left = broken ? 50 : std::poisson_distribution(50.0)(bits); left > 0; --left) {
      path.values.insert(path.values.end(), {bits.uniform(), bits.uniform()});
    }
    return path;
  };
  return test_process(simulate, Process("spatial_poisson(rate=50)"), options);
}

}  // namespace

const std::vector<Mutant>& mutants() {
  static const std::vector<Mutant> table{
      {"a late jump is recorded, of one individual", "after an observation time",
       [](bool broken, const Options& options) { return deaths_on_a_grid(broken, options, 1); }},
      {"a late jump is recorded, of a thousand", "after an observation time",
       [](bool broken, const Options& options) { return deaths_on_a_grid(broken, options, 1000); }},
      {"a square-root diffusion is clamped", "clamped",
       [](bool broken, const Options& options) {
         return square_root_diffusion(broken, options, 1.0 / 12);
       }},
      {"a square-root diffusion is clamped, in small steps", "",
       [](bool broken, const Options& options) {
         return square_root_diffusion(broken, options, 1.0 / 52);
       }},
      {"an Ornstein-Uhlenbeck process is clamped", "clamped", clamped_ou},
      {"-sigma^2/2 is left out", "left out", stock},
      {"Euler's step stands for the exact one", "Euler", euler_for_exact},
      {"noise is scaled by dt", "scaled by dt", noise_without_root},
      {"coordinates share noise", "", shared_noise},
      {"a bridge's variance does not shrink", "", bridge_variance},
      {"a rate is taken for a mean", "mean gap",
       [](bool broken, const Options& options) {
         return arrivals(options, broken ? 0.5 : 2, false);
       }},
      {"no window is left empty", "",
       [](bool broken, const Options& options) { return arrivals(options, 2, broken); }},
      {"a varying rate is frozen between events", "", stale_rate},
      {"wait and direction share a uniform", "", queue},
      {"a rare move never happens", "", rare_move},
      {"a pattern has a fixed number of points", "", fixed_count}};
  return table;
}

}  // namespace assay::testing::subjects
