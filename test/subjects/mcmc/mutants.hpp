// Small kernels with one defect each, which a flag repairs.
#pragma once

#include <cmath>
#include <functional>
#include <string>
#include <vector>

#include "assay/run/test_kernel.hpp"
#include "assay/samplers/variates.hpp"

namespace assay::testing {

using Coordinates = std::span<double>;
using KernelStep = std::function<void(Coordinates, RandomBits&)>;

struct KernelMutant {
  std::string name;
  std::string target;
  /// One step, on the target's log-density, with or without the defect.
  std::function<void(Coordinates, RandomBits&, const Target&, bool broken)> step;

  [[nodiscard]] Result test(bool broken, const Options& options,
                            const KernelSettings& settings = {}) const {
    const Target law = make_target(target);
    return test_kernel([&](Coordinates x, RandomBits& bits) { step(x, bits, law, broken); }, law,
                       options, settings);
  }
};

/// Moves to `next` by the Metropolis-Hastings rule, and says whether it did.
inline bool offer(Coordinates x, std::initializer_list<double> next, const Target& target,
                  RandomBits& bits, double log_hastings = 0) {
  const bool accepted =
      std::log(bits.uniform()) < target.log_density(next) - target.log_density(x) + log_hastings;
  if (accepted) {
    std::ranges::copy(next, x.begin());
  }
  return accepted;
}

/// A slice step from the bracket that reaches this far to each side, stepping out by `width`.
inline void slice_from(Coordinates x, RandomBits& bits, const Target& target, double leftwards,
                       double rightwards, double width) {
  const double level = target.log_density(x) - standard_exponential(bits);
  const auto inside = [&](double y) { return target.log_density({&y, 1}) > level; };
  double left = x[0] - leftwards;
  double right = x[0] + rightwards;
  while (width > 0 && inside(left)) {
    left -= width;
  }
  while (width > 0 && inside(right)) {
    right += width;
  }
  for (int trial = 0; trial < 200; ++trial) {
    const double y = left + (right - left) * bits.uniform();
    if (inside(y)) {
      x[0] = y;
      return;
    }
    (y < x[0] ? left : right) = y;
  }
}

/// MALA on N(0,1) with h = 1/2, where the proposal density has `spread` h in its denominator.
inline void langevin(Coordinates x, RandomBits& bits, const Target& target, double spread) {
  const double y = x[0] / 2 + standard_normal(bits);
  const auto log_q = [=](double a, double b) { return -(b - a / 2) * (b - a / 2) / (spread / 2); };
  offer(x, {y}, target, bits, log_q(y, x[0]) - log_q(x[0], y));
}

/// Well-known ways to lose the target.
inline std::vector<KernelMutant> known_biased_kernels() {
  const std::string uneven = "mixture(of=[normal(mean=-2,sd=0.3),normal(mean=1)],weights=[1,1])";
  using Bits = RandomBits&;
  using Law = const Target&;
  return {{"slice: centred bracket, no stepping out", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double share = broken ? 0.5 : bits.uniform();
             slice_from(x, bits, target, 2 * share, 2 * (1 - share), 0);
           }},
          {"slice: centred bracket, stepping out", uneven,
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double share = broken ? 0.5 : bits.uniform();
             slice_from(x, bits, target, 2 * share, 2 * (1 - share), 2);
           }},
          {"slice: right end a whole width away", uneven,
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double share = bits.uniform();
             slice_from(x, bits, target, share, broken ? 1 : 1 - share, 1);
           }},
          {"MALA: 2h for 4h", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             langevin(x, bits, target, broken ? 2 : 4);
           }},
          {"MALA: no accept step", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             if (broken) {
               x[0] = x[0] / 2 + standard_normal(bits);
             } else {
               langevin(x, bits, target, 4);
             }
           }},
          {"log-normal step without the Hastings ratio", "gamma(shape=2)",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double z = standard_normal(bits) / 2;
             offer(x, {x[0] * std::exp(z)}, target, bits, broken ? 0 : z);
           }},
          {"rejected steps not recorded", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             while (!offer(x, {x[0] + 2.4 * standard_normal(bits)}, target, bits) && broken) {
             }
           }},
          {"Gibbs from the old state", "bivariate_normal(rho=0.6)",
           [](Coordinates x, Bits bits, Law /*target*/, bool broken) {
             const double old = x[0];
             x[0] = 0.6 * x[1] + 0.8 * standard_normal(bits);
             x[1] = 0.6 * (broken ? old : x[0]) + 0.8 * standard_normal(bits);
           }}};
}

/// Further slips of the same kinds.
inline std::vector<KernelMutant> other_biased_kernels() {
  using Bits = RandomBits&;
  using Law = const Target&;
  return {{"Gibbs with a variance for a standard deviation", "bivariate_normal(rho=0.28)",
           [](Coordinates x, Bits bits, Law /*target*/, bool broken) {
             x[0] = 0.28 * x[1] + (broken ? 0.96 * 0.96 : 0.96) * standard_normal(bits);
             x[1] = 0.28 * x[0] + 0.96 * standard_normal(bits);
           }},
          {"proposal redrawn until positive", "exponential",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             double y = x[0] + standard_normal(bits);
             while (broken && y < 0) {
               y = x[0] + standard_normal(bits);
             }
             offer(x, {y}, target, bits);
           }},
          {"forced step away from an end", "binomial(n=10,p=0.3)",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             offer(x, {x[0] + ((broken && x[0] == 0) || bits.uniform() < 0.5 ? 1 : -1)}, target,
                   bits);
           }},
          {"step size that depends on the state", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double step = broken ? 1 + std::abs(x[0]) / 5 : 1;
             offer(x, {x[0] + step * standard_normal(bits)}, target, bits);
           }},
          {"one uniform for the step and the test", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double u = bits.uniform();
             const double y = x[0] + 4 * u - 2;
             if (std::log(broken ? u : bits.uniform()) <
                 target.log_density({&y, 1}) - target.log_density(x)) {
               x[0] = y;
             }
           }},
          {"short steps that are always accepted", "uniform",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double y = x[0] + 0.1 * standard_normal(bits);
             offer(x, {y}, target, bits);
             x[0] = broken ? y : x[0];
           }}};
}

/// Kernels that keep their target, and cannot reach all of it.
inline std::vector<KernelMutant> stuck_kernels() {
  using Bits = RandomBits&;
  using Law = const Target&;
  return {{"never moves", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             offer(x, {x[0] + (broken ? 0 : standard_normal(bits))}, target, bits);
           }},
          {"one coordinate never updated", "bivariate_normal(rho=0.6)",
           [](Coordinates x, Bits bits, Law /*target*/, bool broken) {
             const std::size_t i = uniform_below(bits, broken ? 1 : 2);
             x[i] = 0.6 * x[1 - i] + 0.8 * standard_normal(bits);
           }},
          {"stuck in one mode", "mixture(of=[normal(mean=-10),normal(mean=10)],weights=[1,9])",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double sign = broken || bits.uniform() < 0.5 ? 1 : -1;
             offer(x, {sign * x[0] + standard_normal(bits)}, target, bits);
           }},
          {"only flips its sign", "normal",
           [](Coordinates x, Bits bits, Law /*target*/, bool broken) {
             x[0] = broken ? -x[0] : -0.6 * x[0] + 0.8 * standard_normal(bits);
           }},
          {"one normal for both coordinates", "bivariate_normal(rho=0.6)",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double z = standard_normal(bits);
             offer(x, {x[0] + z, x[1] + 0.3 * (broken ? z : standard_normal(bits))}, target, bits);
           }},
          {"steps of two", "poisson(mean=20)",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double size = broken ? 2 : 1;
             offer(x, {x[0] + (bits.uniform() < 0.5 ? size : -size)}, target, bits);
           }},
          {"steps of one length on the line", "normal",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double size = broken ? 0.3 : bits.uniform();
             offer(x, {x[0] + (bits.uniform() < 0.5 ? size : -size)}, target, bits);
           }},
          {"leaves a scattered set alone", "discrete_uniform(low=0,high=10)",
           [](Coordinates x, Bits bits, Law /*target*/, bool broken) {
             // The squares modulo 11 are closed under multiplication by 3.
             x[0] = broken || bits.uniform() < 0.5 ? std::fmod(3 * x[0], 11)
                                                   : std::floor(11 * bits.uniform());
           }},
          {"steps of seven", "discrete_uniform(low=1,high=70)",
           [](Coordinates x, Bits bits, Law target, bool broken) {
             const double size = broken || bits.uniform() < 0.5 ? 7 : 1;
             offer(x, {x[0] + (bits.uniform() < 0.5 ? size : -size)}, target, bits);
           }}};
}

}  // namespace assay::testing
