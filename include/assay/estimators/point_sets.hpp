// Quasi-random points, and measures of how even any set of points is.
#pragma once

#include "assay/estimators/estimate.hpp"

namespace assay::estimators {

/// Points of the unit cube, one after another.
struct PointSet {
  std::size_t dimension = 1;
  std::vector<double> coordinates{};

  [[nodiscard]] std::size_t size() const {
    return dimension == 0 ? 0 : coordinates.size() / dimension;
  }
  [[nodiscard]] std::span<const double> operator[](std::size_t index) const {
    return std::span(coordinates).subspan(index * dimension, dimension);
  }
};

/// Each of these begins at the origin.
PointSet halton(std::size_t size, std::size_t dimension);
PointSet hammersley(std::size_t size, std::size_t dimension);
/// With Joe and Kuo's direction numbers, in up to 3,667 dimensions.
PointSet sobol(std::size_t size, std::size_t dimension);
/// The fractional parts of i × generator / size. Each component must be coprime to the size.
PointSet lattice(std::size_t size, std::span<const std::uint64_t> generator);

/// (1, a, a², ...) for the best of up to 128 values of a, by the weighted criterion P2.
std::vector<std::uint64_t> korobov_generator(std::size_t size, std::size_t dimension);

/// The mean over independent uniform shifts of the points, modulo 1. It is unbiased.
Estimate randomly_shifted(const Integral& integral, const PointSet& points, std::size_t shifts,
                          RandomBits bits);

/// A value, or only a bound on it if the work allowed ran out.
template <class Value>
struct Bounded {
  Value value{};
  bool exact = true;
};

/// The largest gap between the volume of a box at the origin and its share of the points, or a
/// lower bound. It is exact up to about 10,000 points in two dimensions, 500 in three and 100 in
/// four.
Bounded<double> star_discrepancy(const PointSet& points);

/// The root mean square of that gap, by Warnock's formula, in N² × dimension / 2 steps.
double l2_star_discrepancy(const PointSet& points);

/// The least t for which base^m points are a (t, m, s)-net, or an upper bound. Each coordinate may
/// be off by `rounding`.
Bounded<unsigned> net_quality(const PointSet& points, unsigned base = 2, double rounding = 1e-15);

}  // namespace assay::estimators
