#include "src/stats/anderson_darling.hpp"

namespace assay::stats {
namespace {

using std::numbers::pi;

// The limit law is Σ Z_j² / (j (j+1)). Smirnov's formula gives its tail as
//   (1/π) Σ_k (-1)^(k+1) ∫ exp(-x y / 2) / (y sqrt(-D(y))) dy  over  (2k-1) 2k < y < 2k (2k+1),
// with D(y) = -cos(π sqrt(1 + 4y) / 2) / (π y). Chebyshev nodes absorb the singular ends.
double log_limit_upper(double x) {
  if (x < 0.03) {
    return 0;
  }
  if (x > 60) {
    return 0.5 * std::log(3 / (pi * x)) - x + std::log1p(-7 / (36 * x));
  }
  constexpr int nodes = 40;
  double sum = 0;
  for (int k = 1; ((2 * k - 1) * k - 1) * x < 35; ++k) {
    const double centre = 4.0 * k * k;
    const double radius = 2.0 * k;
    for (int node = 0; node < nodes; ++node) {
      const double angle = pi * (node + 0.5) / nodes;
      const double y = centre + radius * std::cos(angle);
      const double term = std::exp(x - x * y / 2) * radius * std::sin(angle) *
                          std::sqrt(pi / (y * std::cos(pi * std::sqrt(1 + 4 * y) / 2)));
      sum += k % 2 == 1 ? term : -term;
    }
  }
  return std::log(sum / nodes) - x;
}

}  // namespace

double anderson_darling_statistic(std::span<const Tails> sorted) {
  const auto n = static_cast<double>(sorted.size());
  double sum = 0;
  for (std::size_t i = 0; i < sorted.size(); ++i) {
    const double weight = (2 * static_cast<double>(i) + 1) / n;
    sum -= weight * sorted[i].log_lower + (2 - weight) * sorted[i].log_upper;
  }
  return sum - n;
}

double anderson_darling_log_upper(std::uint64_t n, double statistic) {
  // The limit's tail is sqrt(3 / (π x)) e^-x, but for x >> n all n points crowd one end and the
  // tail is 2 e^-x / sqrt(2 π n). The factor sqrt(1 + 2x / (3n)) joins the two.
  const double excess = std::max(0.0, statistic - 1);
  return std::min(0.0, log_limit_upper(statistic) +
                           0.5 * std::log1p(2 * excess / (3 * static_cast<double>(n))));
}

}  // namespace assay::stats
