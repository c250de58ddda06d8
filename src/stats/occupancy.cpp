#include "src/stats/occupancy.hpp"

namespace assay::stats {
namespace {

// Throws one more ball: law[z] is the chance that z urns are occupied.
void throw_ball(std::vector<double>& law, double urns) {
  for (std::size_t z = law.size() - 1; z > 0; --z) {
    const auto occupied = static_cast<double>(z);
    law[z] = (law[z] * occupied + law[z - 1] * (urns - occupied + 1)) / urns;
    law[z] = law[z] < 1e-280 ? 0 : law[z];  // Subnormal numbers are slow.
  }
  law[0] = 0;
}

// P(c collisions) for c = 0 ... largest, and last the chance of more.
std::vector<double> log_collision_law(std::uint64_t balls, double urns, std::uint64_t largest) {
  std::vector<double> law(largest + 2);
  law[0] = 1;
  for (std::uint64_t thrown = 1; thrown < balls; ++thrown) {
    for (std::size_t c = std::min(largest, thrown - 1) + 1; c-- > 0;) {
      const double moved = law[c] * std::min(1.0, static_cast<double>(thrown - c) / urns);
      law[c + 1] += moved;
      law[c] -= moved;
    }
  }
  std::ranges::transform(law, law.begin(), [](double p) { return std::log(p + 1e-300); });
  return law;
}

}  // namespace

std::vector<double> occupied_law(std::uint64_t balls, std::uint64_t urns) {
  std::vector<double> law(std::min(balls, urns) + 1);
  law[0] = 1;
  for (std::uint64_t ball = 0; ball < balls; ++ball) {
    throw_ball(law, static_cast<double>(urns));
  }
  return law;
}

std::vector<double> coupon_law(std::uint64_t urns, std::uint64_t longest) {
  std::vector<double> occupied(urns);  // Without the final state, so its sum is the survival.
  occupied[0] = 1;
  std::vector<double> law;
  for (std::uint64_t t = 1; t < longest; ++t) {
    if (t >= urns) {
      law.push_back(occupied.back() / static_cast<double>(urns));
    }
    throw_ball(occupied, static_cast<double>(urns));
  }
  law.push_back(0);
  for (const double p : occupied) {
    law.back() += p;
  }
  return law;
}

CountMoments collision_moments(double balls, double urns) {
  const double load = balls / urns;
  // b - r + r (1 - 1/r)^b, as its alternating series C(b,2)/r - C(b,3)/r² + ... when sparse.
  const double empty = std::exp(balls * std::log1p(-1 / urns));
  double mean = 0;
  if (load < 0.1) {
    double term = balls * (balls - 1) / (2 * urns);
    for (int j = 2; j < 16; ++j) {
      mean += term;
      term *= -(balls - j) / ((j + 1) * urns);
    }
  } else {
    mean = balls - urns + urns * empty;
  }
  if (load < 1e-4) {  // The exact form below cancels; its expansion is good to order load².
    return {mean, (4 * balls - 5) / (3 * urns)};
  }
  // Var(empty urns) = r q (1 - q) + r (r-1) q² ((1 - 1/(r-1)²)^b - 1), q = (1 - 1/r)^b.
  const double pair = std::expm1(balls * std::log1p(-1 / ((urns - 1) * (urns - 1))));
  const double variance = -urns * empty * std::expm1(balls * std::log1p(-1 / urns)) +
                          urns * (urns - 1) * empty * empty * pair;
  return {mean, 1 - variance / mean};
}

DiscreteTails collision_tails(std::uint64_t balls, double urns, std::uint64_t collisions) {
  if (balls <= 1024) {
    return table_tails(log_collision_law(balls, urns, collisions), collisions);
  }
  return count_tails(collision_moments(static_cast<double>(balls), urns),
                     static_cast<double>(collisions));
}

CountMoments spacing_repeat_moments(double points, double days) {
  // By inclusion and exclusion, the mean is Σ_{j>=2} (-1)^j C(n,j) P(j given spacings are equal),
  // and that chance is (n-1)(n-2)...(n-j+1) / (j m^(j-1)).
  double mean = 0;
  double term = points * (points - 1) * (points - 1) / (2 * days);
  for (int j = 2; j < 12; ++j) {
    mean += term / j;
    term *= -(points - j) * (points - j) / ((j + 1) * days);
  }
  // Whole days make two spacings equal a little less often than continuous ones.
  mean *= 1 - (points - 2) / (2 * days);
  // To first order in n²/m, variance / mean = 1 - 29 n² / (36 m).
  return {mean, 29 * points * points / (36 * days)};
}

}  // namespace assay::stats
