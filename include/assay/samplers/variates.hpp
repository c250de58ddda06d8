// The variates that simulations need most, from any standard engine.
//
// Every rejection loop is bounded: an engine that is stuck gets an assay::Error, not a hang.
#pragma once

#include <array>
#include <cmath>
#include <cstddef>
#include <cstdint>

#include "assay/samplers/random_bits.hpp"

namespace assay {
namespace detail {

/// For loops that accept more than a tenth of their trials.
constexpr int most_trials = 10'000;

/// Throws an Error that says that `what` rejected every candidate.
[[noreturn]] void give_up(const char* what);

/// Throws an Error that says that `name` must be `range`.
[[noreturn]] void refuse_argument(const char* name, const char* range, double value);

/// 256 boxes of equal area that cover a decreasing density. Box i reaches from 0 to edge[i] and
/// from height[i] up to height[i + 1]. The part of box 0 beyond edge[1] stands for the tail.
struct Ziggurat {
  std::array<double, 257> edge;
  std::array<double, 257> height;
  /// edge[i] / 2^53.
  std::array<double, 256> step;

  /// Whether a uniform height in the box lies below `density`.
  [[nodiscard]] bool below(std::size_t layer, double uniform, double density) const {
    return height[layer] + uniform * (height[layer + 1] - height[layer]) < density;
  }
};

/// Both are initialised at compile time.
extern const Ziggurat normal_ziggurat;
extern const Ziggurat exponential_ziggurat;

/// The logarithm of Marsaglia and Tsang's acceptance probability, free of cancellation.
double gamma_log_acceptance(double d, double t);

}  // namespace detail

/// Exp(1), never 0, by a ziggurat. The low 8 bits of a word choose the layer, and the top 52 the
/// coordinate.
template <RandomEngine Engine>
inline double standard_exponential(Engine& engine) {
  const detail::Ziggurat& table = detail::exponential_ziggurat;
  double start = 0;
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    const std::uint64_t word = random_word(engine);
    const std::size_t layer = word & 0xff;
    const double x =
        static_cast<double>(static_cast<std::int64_t>((word >> 11) | 1)) * table.step[layer];
    if (x < table.edge[layer + 1]) [[likely]] {
      return trial == 0 ? x : start + x;
    }
    if (layer == 0) {
      start += table.edge[1];  // The tail is the law itself, shifted.
    } else if (table.below(layer, open_uniform(engine), std::exp(-x))) {
      return start + x;
    }
  }
  detail::give_up("the exponential sampler");
}

namespace detail {

/// N(0,1) beyond `start`, by Marsaglia's rejection from the exponential.
template <RandomEngine Engine>
double normal_tail(Engine& engine, double start) {
  for (int trial = 0; trial < most_trials; ++trial) {
    const double excess = -std::log(open_uniform(engine)) / start;
    if (excess * excess < -2 * std::log(open_uniform(engine))) {
      return start + excess;
    }
  }
  give_up("the normal sampler");
}

}  // namespace detail

/// N(0,1), never 0, by a ziggurat. The low 8 bits of a word choose the layer, and the top 53 the
/// sign and the coordinate.
template <RandomEngine Engine>
inline double standard_normal(Engine& engine) {
  const detail::Ziggurat& table = detail::normal_ziggurat;
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    const std::uint64_t word = random_word(engine);
    const std::size_t layer = word & 0xff;
    const double x =
        static_cast<double>((static_cast<std::int64_t>(word) >> 10) | 1) * table.step[layer];
    if (std::abs(x) < table.edge[layer + 1]) [[likely]] {
      return x;
    }
    if (layer == 0) {
      return std::copysign(detail::normal_tail(engine, table.edge[1]), x);
    }
    if (table.below(layer, open_uniform(engine), std::exp(-0.5 * x * x))) {
      return x;
    }
  }
  detail::give_up("the normal sampler");
}

namespace detail {

/// Gamma for a shape of at least 1: d(1 + t)^3, where t is nearly normal.
template <RandomEngine Engine>
inline double marsaglia_tsang_gamma(Engine& engine, double shape) {
  const double d = shape - 1.0 / 3;
  const double c = 1 / std::sqrt(9 * d);
  for (int trial = 0; trial < most_trials; ++trial) {
    const double z = standard_normal(engine);
    const double t = c * z;
    if (t <= -1) {
      continue;
    }
    const double u = open_uniform(engine);
    if (u < 1 - 0.0331 * (z * z) * (z * z) || std::log(u) < gamma_log_acceptance(d, t)) {
      // For a large shape, 1 + t would round away the last digits of t.
      return d > 1e4 ? d + d * t * (3 + t * (3 + t)) : d * (1 + t) * (1 + t) * (1 + t);
    }
  }
  give_up("the gamma sampler");
}

/// Gamma for a shape of at most 1, under the envelope x^(shape-1) below 1 and exp(-x) above.
template <RandomEngine Engine>
inline double ahrens_dieter_gamma(Engine& engine, double shape) {
  const double area = 1 + shape * 0.36787944117144233;
  for (int trial = 0; trial < most_trials; ++trial) {
    const double u = open_uniform(engine) * area;
    const double exponential = standard_exponential(engine);
    if (u < 1) {
      const double x = std::exp(-exponential / shape);
      if (u < 1 - x || u < std::exp(-x)) {
        return x;
      }
    } else if (standard_exponential(engine) > (1 - shape) * std::log(1 + exponential)) {
      return 1 + exponential;
    }
  }
  give_up("the gamma sampler");
}

}  // namespace detail

/// Gamma(shape, 1) for a shape from 1e-300 to 1e300. At small shapes a draw may underflow to 0, as
/// the true value would.
template <RandomEngine Engine>
inline double standard_gamma(Engine& engine, double shape) {
  if (const bool valid = shape >= 1e-300 && shape <= 1e300; !valid) {
    detail::refuse_argument("the shape of a gamma", "from 1e-300 to 1e300", shape);
  }
  if (shape == 1) {
    return standard_exponential(engine);
  }
  if (shape < 0.25) {
    return detail::ahrens_dieter_gamma(engine, shape);
  }
  const double gamma = detail::marsaglia_tsang_gamma(engine, shape < 1 ? shape + 1 : shape);
  return shape < 1 ? gamma * std::exp(-standard_exponential(engine) / shape) : gamma;
}

/// An integer from 0 to n - 1, each exactly as likely, by Lemire's method. An n of 0 stands for
/// 2^64.
template <RandomEngine Engine>
inline std::uint64_t uniform_below(Engine& engine, std::uint64_t n) {
  __extension__ using Wide = unsigned __int128;
  if (n == 0) {
    return random_word(engine);
  }
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    const Wide product = static_cast<Wide>(random_word(engine)) * n;
    const auto low = static_cast<std::uint64_t>(product);
    if (low >= n || low >= (0 - n) % n) {
      return static_cast<std::uint64_t>(product >> 64);
    }
  }
  detail::give_up("the sampler of uniform integers");
}

/// Poisson with a mean from 0 to 1e18, at a cost that does not grow with the mean.
std::int64_t poisson_variate(RandomBits bits, double mean);

/// Binomial with n from 0 to 2^62, at a cost that does not grow with n.
std::int64_t binomial_variate(RandomBits bits, std::int64_t n, double p);

}  // namespace assay
