#include "src/precision/comparison.hpp"

#include <algorithm>
#include <array>
#include <cmath>

namespace assay::precision {

bool may_be_equal(double x, const Precision& of_x, double y, const Precision& of_y) {
  if (!std::isfinite(x) || !std::isfinite(y)) {
    return x == y;
  }
  const Coarsened both = coarsen(std::array{x, y}, of_x, of_y);
  return both.down[0] == both.down[1] || both.up[0] == both.up[1];
}

Coarsened coarsen(std::span<const double> values, const Precision& first, const Precision& second) {
  // A power of ten is reached by two sizes of step, and must come out as one double.
  const auto settled = [&](double steps, double step) {
    const double beyond = (std::abs(steps) + 0.25) * step;
    const double outer = std::max(first.step(beyond), second.step(beyond));
    return outer == step ? steps * step : std::round(steps * step / outer) * outer;
  };
  Coarsened made{{values.begin(), values.end()}, {values.begin(), values.end()}};
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (!std::isfinite(values[i])) {
      continue;
    }
    const auto [fine, coarse] = std::minmax({first.step(values[i]), second.step(values[i])});
    if (fine == coarse) {
      continue;
    }
    // Half a fine step, or else the error of the division.
    const double steps = values[i] / coarse;
    const double doubt = std::max(0.499 * fine / coarse, std::min(0.25, 1e-15 * std::abs(steps)));
    const double down = std::round(steps - doubt);
    const double up = std::round(steps + doubt);
    made.down[i] = settled(down, coarse);
    made.up[i] = up == down ? made.down[i] : settled(up, coarse);
  }
  return made;
}

}  // namespace assay::precision
