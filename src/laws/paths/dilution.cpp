#include "src/laws/paths/dilution.hpp"

#include <algorithm>
#include <numbers>
#include "src/support/stop.hpp"

namespace assay::paths {

double Dilution::share(double bias) {
  if (static_cast<std::uint64_t>(++count_) % 4096 == 0) {
    poll_stop();
  }
  double kept = 1;
  if (!(bias * bias * count_ <= 0.15 * 0.15)) {
    kept = std::isfinite(bias) ? 0.15 / (bias * std::sqrt(count_)) : 0;
  }
  kept_ += kept;
  worth_ += kept * kept;
  return kept;
}

double Dilution::normal_noise() {
  const double radius = std::sqrt(-2 * std::log(noise()));
  return radius * std::cos(2 * std::numbers::pi * noise());
}

laws::Split Dilution::normal(double z, double error_variance) {
  const double kept = share(error_variance);
  if (error_variance < 1e-16) {
    return laws::normal_split(z);
  }
  if (kept == 0) {
    return laws::normal_split(normal_noise());
  }
  // Noise as wide as a rounding step smooths away the lattice that the scores lie on.
  const double blur = std::min(1.0, 12 * error_variance);
  const double own = kept / (1 + error_variance + blur);
  return laws::normal_split(std::sqrt(own) * z +
                            std::sqrt(1 - own * (1 + error_variance)) * normal_noise());
}

laws::Split Dilution::uniform(laws::Split u, double bias) {
  const double kept = share(bias);
  return kept == 1 || noise() < kept ? u : between({0, 1}, {1, 0});
}

laws::Split Dilution::between(const laws::Split& low, const laws::Split& high) {
  const double v = noise();
  return {low.lower + v * (high.lower - low.lower), low.upper + v * (high.upper - low.upper)};
}

}  // namespace assay::paths
