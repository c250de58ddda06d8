// The uniform laws on a sphere and in a ball.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "src/laws/incomplete.hpp"
#include "src/laws/joint/vector_law.hpp"

namespace assay::laws {
namespace {

/// A coordinate of the unit sphere in this many dimensions, at x, given with 1 - x².
Split sphere_split(std::size_t dimension, Wide x, Wide rest) {
  const double tail = beta_split(static_cast<Wide>(dimension - 1) / 2, 0.5, rest, x * x).lower / 2;
  return x < 0 ? Split{tail, 1 - tail} : Split{1 - tail, tail};
}

Law sphere_coordinate(std::size_t dimension, double radius) {
  return {.name = "coordinate",
          .low = -radius,
          .high = radius,
          .split =
              [=](double x) {
                const Wide unit = std::clamp(x, -radius, radius) / Wide{radius};
                return sphere_split(dimension, unit, (1 - unit) * (1 + unit));
              },
          .error = error_at_size(static_cast<double>(dimension)),
          .mean = 0,
          .variance = radius * radius / static_cast<double>(dimension)};
}

/// The angle between a point and the equator.
Law latitude(std::size_t dimension) {
  constexpr double pole = std::numbers::pi / 2;
  return {.name = fmt::format("latitude in {} dimensions", dimension),
          .low = -pole,
          .high = pole,
          .split =
              [=](double angle) {
                const double inside = std::clamp(angle, -pole, pole);
                return sphere_split(dimension, std::sin(inside), std::pow(std::cos(inside), 2));
              },
          .error = error_at_size(static_cast<double>(dimension))};
}

Law ball_radius(std::size_t dimension, double radius) {
  return {.name = "radius", .low = 0, .high = radius, .split = [=](double r) {
            const double power =
                static_cast<double>(dimension) * std::log(std::clamp(r / radius, 0.0, 1.0));
            return Split{std::exp(power), -std::expm1(power)};
          }};
}

/// The polar coordinates are independent: the radius, a latitude for each coordinate but the last
/// two, and the angle of those. A ball has the marginals of a sphere in two more dimensions.
Features spherical_features(std::size_t size, double radius, bool solid,
                            const Resolution& resolution, std::uint64_t key) {
  using Role = Feature::Role;
  const double root = std::sqrt(static_cast<double>(size));
  const double typical = radius * std::min(1.0, 6 / root);
  const double length_error = root * resolution.whole_error(typical);
  const Law coordinate = sphere_coordinate(solid ? size + 2 : size, radius);
  const std::vector<std::size_t> marginals = spread_indices(size);
  const std::vector<std::size_t> angles = spread_indices(size - 1);
  Rows directions;
  Features features;
  for (const std::size_t i : marginals) {
    features.list.push_back({.name = coordinate_name(i),
                             .law = coordinate,
                             .error = resolution.relative_error() * typical,
                             .stored = true});
  }
  for (const std::size_t i : angles) {
    const bool last = i + 2 == size;
    features.list.push_back(
        {.role = Role::conditional,
         .name = last ? fmt::format("the angle of coordinates {} and {}", i + 1, i + 2)
                      : fmt::format("the angle of {} to those after it", coordinate_name(i)),
         .law = last ? make_law(fmt::format("uniform(low=-{0},high={0})", std::numbers::pi))
                     : latitude(size - i),
         .error = 4 * root * length_error / radius});
  }
  stats::Noise noise(key);
  for (std::size_t number = 1; number <= projection_count; ++number) {
    directions.push_back(random_direction(size, noise));
    features.list.push_back({.role = Role::projection,
                             .name = fmt::format("random projection {}", number),
                             .law = coordinate,
                             .error = length_error});
  }
  if (solid) {
    features.list.push_back({.role = Role::conditional,
                             .name = "the radius",
                             .law = ball_radius(size, radius),
                             .error = length_error});
  }
  const double tolerance = 4 * root * resolution.whole_error(radius);
  features.measure = [=, later = std::vector<double>(size + 1)](std::span<const double> row,
                                                                std::span<double> values) mutable {
    for (std::size_t i = size; i-- > 0;) {
      later[i] = later[i + 1] + row[i] * row[i];
    }
    const double length = std::sqrt(later[0]);
    if (length > radius + tolerance || (!solid && length < radius - tolerance)) {
      return fmt::format("its length is {}, but the radius is {}", length, radius);
    }
    auto value = values.begin();
    for (const std::size_t i : marginals) {
      *value++ = row[i];
    }
    for (const std::size_t i : angles) {
      *value++ = std::atan2(row[i], i + 2 == size ? row[i + 1] : std::sqrt(later[i + 1]));
    }
    for (const std::vector<double>& direction : directions) {
      *value++ = std::inner_product(row.begin(), row.end(), direction.begin(), 0.0);
    }
    if (solid) {
      *value = length;
    }
    return std::string();
  };
  return features;
}

VectorLaw spherical_law(spec::Spec& spec, bool solid) {
  const std::size_t size = spec.count("dimension", std::nullopt, 2, 1'000'000);
  const double radius = spec.real("radius", 1, 1e-100, 1e100);
  return {.dimension = size,
          .cost = static_cast<double>(20 * size),
          .features = [=](const Resolution& resolution, std::uint64_t key) {
            return spherical_features(size, radius, solid, resolution, key);
          }};
}

}  // namespace

VectorLaw sphere(spec::Spec& spec) { return spherical_law(spec, false); }
VectorLaw ball(spec::Spec& spec) { return spherical_law(spec, true); }

}  // namespace assay::laws
