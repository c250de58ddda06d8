#include "assay/estimators/point_sets.hpp"

#include <fmt/format.h>

#include <boost/random/sobol.hpp>
#include <numbers>
#include <numeric>

#include "assay/error.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {
namespace {

PointSet blank_points(std::size_t size, std::size_t dimension) {
  require_at_least("the number of points", size, 1);
  require_at_least("the dimension", dimension, 1);
  if (size > (std::size_t{1} << 28) / dimension) {
    throw Error(
        fmt::format("{} points in {} dimensions are more than 2^28 coordinates", size, dimension));
  }
  return {dimension, std::vector<double>(size * dimension)};
}

std::size_t prime_after(std::size_t number) {
  for (std::size_t candidate = number + 1;; ++candidate) {
    std::size_t divisor = 2;
    while (divisor * divisor <= candidate && candidate % divisor != 0) {
      ++divisor;
    }
    if (divisor * divisor > candidate) {
      return candidate;
    }
  }
}

double radical_inverse(std::size_t index, std::size_t base) {
  std::size_t mirrored = 0;
  std::size_t scale = 1;
  for (; index > 0; index /= base) {
    mirrored = mirrored * base + index % base;
    scale *= base;
  }
  return static_cast<double>(mirrored) / static_cast<double>(scale);
}

void fill_radical_inverses(PointSet& points, std::size_t first_axis) {
  std::size_t base = 1;
  for (std::size_t axis = first_axis; axis < points.dimension; ++axis) {
    base = prime_after(base);
    for (std::size_t i = 0; i < points.size(); ++i) {
      points.coordinates[i * points.dimension + axis] = radical_inverse(i, base);
    }
  }
}

// The mean over the points of Π(1 + γ 2π² B2(x)), which is 1 plus the squared worst-case error for
// periodic functions with one square-integrable mixed derivative.
double lattice_criterion(std::size_t size, std::span<const std::uint64_t> generator) {
  const double weight =
      2 * std::numbers::pi * std::numbers::pi / static_cast<double>(generator.size() + 3);
  std::vector<std::uint64_t> places(generator.size());
  double sum = 0;
  for (std::size_t i = 0; i < size; ++i) {
    double product = 1;
    for (std::size_t axis = 0; axis < places.size(); ++axis) {
      const double x = static_cast<double>(places[axis]) / static_cast<double>(size);
      product *= 1 + weight * (x * x - x + 1.0 / 6);
      places[axis] += generator[axis];
      places[axis] -= places[axis] >= size ? size : 0;
    }
    sum += product;
  }
  return sum / static_cast<double>(size);
}

}  // namespace

PointSet halton(std::size_t size, std::size_t dimension) {
  PointSet points = blank_points(size, dimension);
  fill_radical_inverses(points, 0);
  return points;
}

PointSet hammersley(std::size_t size, std::size_t dimension) {
  PointSet points = blank_points(size, dimension);
  for (std::size_t i = 0; i < size; ++i) {
    points.coordinates[i * dimension] = static_cast<double>(i) / static_cast<double>(size);
  }
  fill_radical_inverses(points, 1);
  return points;
}

// Boost's sequence leaves out the origin, without which the points are no net.
PointSet sobol(std::size_t size, std::size_t dimension) {
  PointSet points = blank_points(size, dimension);
  constexpr std::size_t most = boost::random::default_sobol_table::max_dimension;
  if (dimension > most) {
    throw Error(fmt::format("Sobol points have at most {} dimensions, not {}", most, dimension));
  }
  boost::random::sobol engine(dimension);
  for (double& coordinate : std::span(points.coordinates).subspan(dimension)) {
    coordinate = static_cast<double>(engine() >> 11) * 0x1p-53;
  }
  return points;
}

PointSet lattice(std::size_t size, std::span<const std::uint64_t> generator) {
  PointSet points = blank_points(size, generator.size());
  for (std::size_t axis = 0; axis < generator.size(); ++axis) {
    if (std::gcd(generator[axis], size) != 1) {
      throw Error(fmt::format("the lattice's generator {} shares a factor with its size {}",
                              generator[axis], size));
    }
    for (std::size_t i = 0; i < size; ++i) {
      points.coordinates[i * points.dimension + axis] =
          static_cast<double>(i * (generator[axis] % size) % size) / static_cast<double>(size);
    }
  }
  return points;
}

std::vector<std::uint64_t> korobov_generator(std::size_t size, std::size_t dimension) {
  std::vector<std::uint64_t> best(blank_points(size, dimension).dimension, 1);
  std::vector<std::uint64_t> generator = best;
  double least = std::numeric_limits<double>::infinity();
  const std::size_t stride = size / 256 + 1;
  // Multipliers a and size - a give mirror images.
  for (std::size_t multiplier = 2; multiplier <= size / 2; multiplier += stride) {
    while (std::gcd(multiplier, size) != 1) {
      ++multiplier;
    }
    for (std::size_t axis = 1; axis < dimension; ++axis) {
      generator[axis] = generator[axis - 1] * multiplier % size;
    }
    if (const double criterion = lattice_criterion(size, generator); criterion < least) {
      least = criterion;
      best = generator;
    }
  }
  return best;
}

Estimate randomly_shifted(const Integral& integral, const PointSet& points, std::size_t shifts,
                          RandomBits bits) {
  require_at_least("the number of shifts", shifts, 2);
  require_at_least("the number of points", points.size(), 1);
  if (points.dimension != integral.dimension) {
    throw Error(fmt::format("the points have {} dimensions, but the integral has {}",
                            points.dimension, integral.dimension));
  }
  const std::size_t size = points.size();
  std::vector<double> shift(integral.dimension);
  std::vector<double> point(integral.dimension);
  RunningMean means;
  for (std::size_t round = 0; round < shifts; ++round) {
    fill_uniform(shift, bits);
    RunningMean values;
    for (std::size_t i = 0; i < size; ++i) {
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        const double moved = points[i][axis] + shift[axis];
        point[axis] = inside_unit(moved - static_cast<double>(static_cast<int>(moved)));
      }
      values.add(integral.function(point));
    }
    means.add(values.mean());
  }
  return means.estimate(size);
}

}  // namespace assay::estimators
