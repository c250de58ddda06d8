#include <algorithm>
#include <cmath>
#include <numeric>

#include "assay/estimators/point_sets.hpp"
#include "tests_battery/estimator/point_tests.hpp"

namespace assay::estimators {
namespace {

// The largest gap lies at a corner whose coordinates are the points' own, or 1: too many points in
// a closed box, or too few in an open one. The search fixes one axis after another, and keeps the
// points inside in the order of the last axis, along which one pass tries every corner.
class CornerSearch {
 public:
  CornerSearch(const PointSet& points, std::size_t most_corners)
      : points_(points), most_corners_(most_corners), size_(static_cast<double>(points.size())) {}

  Bounded<double> run() {
    std::vector<std::size_t> all(points_.size());
    std::iota(all.begin(), all.end(), std::size_t{0});
    std::ranges::sort(all, {}, [&](std::size_t i) { return points_[i].back(); });
    search(0, all, 1, true);
    search(0, all, 1, false);
    return found_;
  }

 private:
  void search(std::size_t axis, const std::vector<std::size_t>& inside, double volume,
              bool closed) {
    // No smaller box has a larger share of points, or a larger volume.
    if ((closed ? static_cast<double>(inside.size()) / size_ : volume) <= found_.value) {
      return;
    }
    if (axis + 1 == points_.dimension) {
      scan(inside, volume, closed);
      return;
    }
    std::vector<double> edges(inside.size() + 1, 1.0);
    std::ranges::transform(inside, edges.begin(), [&](std::size_t i) { return points_[i][axis]; });
    std::ranges::sort(edges, std::greater());
    const std::size_t stride = (edges.size() + most_corners_ - 1) / most_corners_;
    found_.exact = found_.exact && stride == 1;
    std::vector<std::size_t> kept = inside;
    for (std::size_t k = 0; k < edges.size(); k += stride) {
      std::erase_if(kept, [&](std::size_t i) {
        return closed ? points_[i][axis] > edges[k] : points_[i][axis] >= edges[k];
      });
      search(axis + 1, kept, volume * edges[k], closed);
    }
  }

  void scan(const std::vector<std::size_t>& inside, double volume, bool closed) {
    double share = 0;
    for (std::size_t k = 0; k < inside.size(); ++k) {
      const double box = volume * points_[inside[k]].back();
      const double before = share;
      share = static_cast<double>(k + 1) / size_;
      found_.value = std::max(found_.value, closed ? share - box : box - before);
    }
    if (!closed) {
      found_.value = std::max(found_.value, volume - share);
    }
  }

  const PointSet& points_;
  std::size_t most_corners_;
  double size_;
  Bounded<double> found_;
};

}  // namespace

Bounded<double> star_discrepancy(const PointSet& points) {
  estimator::require_unit_points(points);
  if (points.dimension == 1) {
    return CornerSearch(points, 1).run();
  }
  const auto size = static_cast<double>(points.size());
  const auto axes = static_cast<double>(points.dimension - 1);
  const double corners = std::pow(1.3e8 / size, 1 / axes);
  Bounded<double> found =
      CornerSearch(points, std::max<std::size_t>(1, static_cast<std::size_t>(corners))).run();
  for (std::size_t axis = 0; axis < points.dimension && !found.exact; ++axis) {
    found.value = std::max(found.value, estimator::axis_discrepancy(points, axis));
  }
  return found;
}

// The three terms nearly cancel, so the sums are kept in extended precision.
double l2_star_discrepancy(const PointSet& points) {
  estimator::require_unit_points(points);
  const std::size_t size = points.size();
  long double singles = 0;
  long double pairs = 0;
  for (std::size_t i = 0; i < size; ++i) {
    const std::span<const double> point = points[i];
    double single = 1;
    for (const double x : point) {
      single *= (1 - x * x) / 2;
    }
    singles += single;
    long double row = 0;
    for (std::size_t j = 0; j <= i; ++j) {
      const std::span<const double> other = points[j];
      double product = j == i ? 1 : 2;
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        product *= 1 - std::max(point[axis], other[axis]);
      }
      row += product;
    }
    pairs += row;
  }
  const auto n = static_cast<long double>(size);
  const long double square = std::pow(3.0L, -static_cast<long double>(points.dimension)) -
                             2 * singles / n + pairs / (n * n);
  return static_cast<double>(std::sqrt(std::max(square, 0.0L)));
}

}  // namespace assay::estimators
