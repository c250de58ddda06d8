// The finite-n law, by the method that is accurate in each region: Smirnov's exact one-sided sum in
// the upper tail, Durbin's exact matrix for small n or small distances, and the Pelz-Good series
// (error of order 1/n^2) for the rest.
#include "src/stats/kolmogorov_smirnov.hpp"

#include <array>
#include <vector>

#include "src/stats/discrete.hpp"

namespace assay::stats {
namespace {

// P(D+ >= d) = Σ_j (d / x) C(n,j) x^j (1-x)^(n-j), x = d + j/n. The terms vary smoothly with j, so
// when the sum is long and its peak is broad, every `step`-th term stands for its neighbours.
double log_one_sided(std::uint64_t n, double distance) {
  const auto size = static_cast<double>(n);
  const std::uint64_t step = size * distance * distance < 1e3 ? 1 + n / 8192 : 1;
  double sum = log_zero;
  for (std::uint64_t j = step / 2; j < n; j += step) {
    const double x = distance + static_cast<double>(j) / size;
    if (x >= 1) {
      break;
    }
    sum = log_add(sum, std::log(distance / x) + log_binomial_mass(size, x, static_cast<double>(j)));
  }
  return sum + std::log(static_cast<double>(step));
}

// P(D < d) = n!/n^n (H^n)[k,k]. H holds 1/(i-j+1)!, less a correction along its first column and
// last row. Entries beyond 1/24! do not matter, so H is applied to a vector as a band.
double log_durbin(std::uint64_t n, double distance) {
  constexpr std::size_t band = 25;
  const auto size = static_cast<double>(n);
  const double ceiling = std::ceil(size * distance);
  const double h = ceiling - size * distance;
  const auto middle = static_cast<std::size_t>(ceiling) - 1;
  const std::size_t order = 2 * middle + 1;

  std::array<double, band> plain{1};
  std::array<double, band> edge{};
  for (std::size_t i = 1; i < band; ++i) {
    plain[i] = plain[i - 1] / static_cast<double>(i);
    edge[i] = plain[i] * (1 - std::pow(h, i));
  }
  const double corner =
      order < band
          ? plain[order] * (1 - 2 * std::pow(h, order) + std::pow(std::max(0.0, 2 * h - 1), order))
          : 0;

  std::vector<double> state(order);
  std::vector<double> next(order);
  state[middle] = 1;
  double log_scale = 0;
  for (std::uint64_t step = 1; step <= n; ++step) {
    for (std::size_t row = 0; row < order; ++row) {
      const bool last = row + 1 == order;
      const auto& weights = last ? edge : plain;
      double sum = row + 1 < band ? state[0] * (last ? corner : edge[row + 1]) : 0;
      for (std::size_t lag = last ? 1 : 0; lag <= std::min(row, band - 1); ++lag) {
        sum += weights[lag] * state[row + 1 - lag];
      }
      next[row] = sum;
    }
    const double scale = next[middle];
    if (scale <= 0) {
      return log_zero;
    }
    std::ranges::transform(next, state.begin(), [=](double value) { return value / scale; });
    log_scale += std::log(scale * static_cast<double>(step) / size);
  }
  return log_scale;
}

// K0 + K1/√n + K2/n + K3/n^1.5 at z = d√n, in theta-function form. The leading exponential is
// factored out, so the lower tail keeps its logarithm.
double log_pelz_good(double n, double distance) {
  using std::numbers::pi;
  const double z = std::sqrt(n) * distance;
  const double s = z * z;
  const double leading = pi * pi / (8 * s);
  std::array<double, 4> k{};
  for (int j = 0; j < 12; ++j) {
    const double t = std::pow(pi * (j + 0.5), 2);
    const double half = std::exp(leading - t / (2 * s));
    const double u = std::pow(pi * (j + 1), 2);
    const double whole = std::exp(leading - u / (2 * s));
    k[0] += half / z;
    k[1] += half * (t - s) / (6 * s * s);
    k[2] += half * (s * s * (6 * s + 2) + t * s * (2 * s - 5) + t * t * (1 - 2 * s)) /
                (72 * s * s * s * z) -
            whole * u / (36 * s * z);
    k[3] += half *
                (t * t * t * (5 - 30 * s) + t * t * s * (212 * s - 60) +
                 t * s * s * (135 - 96 * s) - s * s * s * (30 + 90 * s)) /
                (6480 * std::pow(s, 5)) +
            whole * u * (3 * s - u) / (216 * s * s * s);
  }
  const double root = std::sqrt(n);
  const double sum = k[0] + (k[1] + (k[2] + k[3] / root) / root) / root;
  return std::log(std::sqrt(2 * pi) * std::max(sum, k[0])) - leading;
}

}  // namespace

double kolmogorov_distance(std::span<const double> sorted) {
  const auto n = static_cast<double>(sorted.size());
  double distance = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const double above = sorted[i] - static_cast<double>(i) / n;
    distance = std::max({distance, above, 1 / n - above});
  }
  return distance;
}

Tails kolmogorov_tails(std::uint64_t n, double distance) {
  const auto size = static_cast<double>(n);
  if (distance >= 1) {
    return {0, log_zero};
  }
  if (distance * size <= 0.5) {
    return {log_zero, 0};
  }
  // Crossing both sides is impossible past 1/2, and has relative chance exp(-6 n d^2) before.
  if (distance >= 0.5 || size * distance * distance >= 2.4) {
    return Tails::from_upper(std::numbers::ln2 + log_one_sided(n, distance));
  }
  if (n <= 140 || (n <= 100000 && size * std::pow(distance, 1.5) <= 1.4)) {
    return Tails::from_lower(log_durbin(n, distance));
  }
  return Tails::from_lower(log_pelz_good(size, distance));
}

}  // namespace assay::stats
