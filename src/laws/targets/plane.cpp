// Normal targets, and the one with two modes.
#include <cmath>
#include <numbers>

#include "src/laws/targets/ellipse.hpp"
#include "src/laws/targets/families.hpp"

namespace assay::targets {
namespace {

Ellipse ellipse_of(const spec::Spec& spec, const NormalForm& form) {
  const std::size_t size = form.mean.size();
  if (form.covariance.size() != size || form.covariance[0].size() != size) {
    spec.refuse("the covariance must be square, with a row for each mean");
  }
  std::vector<double> entries;
  entries.reserve(size * size);
  for (std::size_t i = 0; i < size; ++i) {
    for (std::size_t j = 0; j < size; ++j) {
      const double entry = form.covariance[i][j];
      if (std::abs(entry - form.covariance[j][i]) > 1e-12 * std::abs(entry)) {
        spec.refuse("the covariance is not symmetric");
      }
      entries.push_back(entry);
    }
  }
  const std::optional<Ellipse> ellipse = Ellipse::of(form.mean, entries);
  if (!ellipse) {
    spec.refuse("the covariance is not positive definite");
  }
  return *ellipse;
}

Target normal_target(const spec::Spec& spec, const NormalForm& form) {
  const auto ellipse = std::make_shared<const Ellipse>(ellipse_of(spec, form));
  Target target{
      .log_density = [ellipse](Point x) { return -ellipse->squared_distance(x) / 2; },
      .dimension = form.mean.size(),
      .draw =
          [ellipse](std::span<double> x, RandomBits& bits) {
            for (double& value : x) {
              value = reference_normal(bits);
            }
            ellipse->colour(x);
          },
      .gradient = [ellipse](Point x, std::span<double> slope) { ellipse->descent(x, slope); },
      .facts = share({.form = form, .start = form.mean, .means = form.mean})};
  if (target.dimension == 2) {
    target.names = {"x", "y"};
  }
  return target;
}

// The marginal density of y in `two_modes`.
double two_modes_marginal(double y) {
  const double variance = 1 / (1 + y * y);
  return std::sqrt(variance) * std::exp(8 * variance - y * y / 2 + 4 * y);
}

}  // namespace

Target bivariate_normal(spec::Spec& spec) {
  const double rho = spec.real("rho", 0.9, -1, 1);
  return normal_target(spec, {{0, 0}, {{1, rho}, {rho, 1}}});
}

Target multivariate_normal(spec::Spec& spec) {
  NormalForm form{{}, spec.matrix("covariance")};
  form.mean = spec.has("mean") ? spec.reals("mean") : State(form.covariance.size());
  return normal_target(spec, form);
}

Target normal_outside_disc(spec::Spec& spec) {
  const double rho = spec.real("rho", 0.9, 0, 0.99);
  const double radius = spec.real("radius", 5, 1, 10);
  const NormalForm form{{0.5, 0.5}, {{1, rho}, {rho, 1}}, radius};
  Target target = normal_target(spec, form);
  target.log_density = [whole = target.log_density, radius](Point x) {
    return x[0] * x[0] + x[1] * x[1] < radius * radius ? -HUGE_VAL : whole(x);
  };
  // In whitened polar coordinates the disc reaches at least this far in every direction, and the
  // squared distance beyond any circle is exponential.
  const double reach = (radius - std::sqrt(0.5)) / std::sqrt(1 + rho);
  target.draw = [ellipse = ellipse_of(spec, form), radius, reach](std::span<double> x,
                                                                  RandomBits& bits) {
    for (int trial = 0; trial < most_candidates; ++trial) {
      const double distance = std::sqrt(reach * reach - 2 * std::log(bits.uniform()));
      const double angle = 2 * std::numbers::pi * bits.uniform();
      x[0] = distance * std::cos(angle);
      x[1] = distance * std::sin(angle);
      ellipse.colour(x);
      if (x[0] * x[0] + x[1] * x[1] >= radius * radius) {
        return;
      }
    }
    no_exact_draw();
  };
  target.facts = share({.form = form, .start = {0.75 * radius, 0.75 * radius}});
  return target;
}

Target two_modes(spec::Spec& /*spec*/) {
  // Less than 1e-19 of the mass of y lies outside this range. A grid of step 0.01 misses the peak
  // by less than 0.1%.
  constexpr double low = -6;
  constexpr double width = 19;
  double peak = 0;
  for (int i = 0; i <= 1900; ++i) {
    peak = std::max(peak, 1.01 * two_modes_marginal(low + 0.01 * i));
  }
  return {.log_density =
              [](Point s) {
                const double x = s[0];
                const double y = s[1];
                return -(x * x * y * y + x * x + y * y - 8 * x - 8 * y) / 2;
              },
          .dimension = 2,
          .draw =
              [peak](std::span<double> state, RandomBits& bits) {
                for (int trial = 0; trial < most_candidates; ++trial) {
                  const double y = low + width * bits.uniform();
                  if (peak * bits.uniform() < two_modes_marginal(y)) {
                    const double precision = 1 + y * y;
                    state[0] = 4 / precision + reference_normal(bits) / std::sqrt(precision);
                    state[1] = y;
                    return;
                  }
                }
                no_exact_draw();
              },
          .gradient =
              [](Point s, std::span<double> slope) {
                slope[0] = 4 - s[0] * (1 + s[1] * s[1]);
                slope[1] = 4 - s[1] * (1 + s[0] * s[0]);
              },
          .names = {"x", "y"},
          .facts = share({.form = TwoModesForm{}, .start = {3.7, 0.3}})};
}

}  // namespace assay::targets
