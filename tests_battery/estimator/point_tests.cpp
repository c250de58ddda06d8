#include "tests_battery/estimator/point_tests.hpp"

#include <fmt/format.h>

#include <algorithm>

#include "assay/error.hpp"
#include "src/stats/kolmogorov_smirnov.hpp"
#include "tests_battery/estimator/table.hpp"

namespace assay::estimator {

const judge::Test discrepancy_test{
    "discrepancy", "The points are less even than random ones, or than is claimed.",
    "Each axis by the Dvoretzky-Kiefer-Wolfowitz bound, and the L2 star discrepancy by "
    "McDiarmid's; both hold for independent uniform points. With --discrepancy, the star "
    "discrepancy must be at most that value."};

const judge::Test net_test{
    "net", "The points are not the net that is claimed.",
    "With --net T, every elementary box of volume base^(T-m) must hold base^T of the base^m "
    "points. The count is exact, and allows for rounded coordinates."};

namespace {

using estimators::PointSet;

// Dvoretzky, Kiefer and Wolfowitz's bound, with Massart's constant.
Outcome worst_axis(const PointSet& points, double rounding) {
  double largest = 0;
  std::size_t worst = 0;
  for (std::size_t axis = 0; axis < points.dimension; ++axis) {
    if (const double gap = axis_discrepancy(points, axis); gap > largest) {
      largest = gap;
      worst = axis;
    }
  }
  const double log_p =
      -2 * static_cast<double>(points.size()) * std::pow(std::max(0.0, largest - rounding), 2);
  return discrepancy_test.outcome(
      "worst axis", largest,
      stats::log_bonferroni(log_p, 2 * static_cast<double>(points.dimension)),
      fmt::format("the least even axis is x{}, with a discrepancy of {:.3g}", worst + 1, largest));
}

// One point moves the L2 discrepancy by at most 1 / N, so McDiarmid's bound applies.
void examine_l2(const PointSet& points, double blur, PointFindings& found) {
  const auto size = static_cast<double>(points.size());
  const auto dimension = static_cast<double>(points.dimension);
  if (size * size * dimension > 4.3e9 || dimension > 500) {
    found.notes.emplace_back("The set is too large for its L2 discrepancy to be computed.");
    return;
  }
  const double l2 = estimators::l2_star_discrepancy(points);
  const double random = std::sqrt((std::pow(2, -dimension) - std::pow(3, -dimension)) / size);
  found.outcomes.push_back(discrepancy_test.outcome(
      "L2", l2, -2 * size * std::pow(std::max(0.0, l2 - random - blur), 2),
      fmt::format("the L2 star discrepancy is {:.3g}, or {:.3g} times that of random points", l2,
                  l2 / random)));
  found.figures.push_back({"L2 star discrepancy", l2});
  found.figures.push_back({"L2 star discrepancy of random points", random});
  if (l2 > 0.7 * random) {
    found.warnings.emplace_back(
        "By their L2 discrepancy these points are little or no more even than random ones.");
  }
}

void examine_star(const PointSet& points, const PointClaim& claim, double blur,
                  PointFindings& found) {
  const auto [star, exact] = estimators::star_discrepancy(points);
  found.figures.push_back({exact ? "star discrepancy" : "star discrepancy, at least", star});
  if (!claim.discrepancy) {
    return;
  }
  const bool refuted = star - blur > *claim.discrepancy;
  found.outcomes.push_back(discrepancy_test.outcome(
      "star", star, refuted ? stats::log_zero : 0,
      fmt::format("the star discrepancy is {}{:.4g}, where at most {:.4g} is claimed",
                  exact ? "" : "at least ", star, *claim.discrepancy)));
  if (!refuted && !exact) {
    found.doubt = fmt::format(
        "The set is too large for its exact star discrepancy; the boxes tried reach {:.4g}.", star);
  }
}

void examine_net(const PointSet& points, const PointClaim& claim, PointFindings& found) {
  const unsigned exponent = net_exponent(points.size(), claim.base);
  if (claim.net) {
    NetSearch search(points, claim.base, claim.rounding);
    if (*claim.net > exponent) {
      throw Error(fmt::format("a net of {}^{} points has a t of at most {}, not {}", claim.base,
                              exponent, exponent, *claim.net));
    }
    const Evenness evenness = search.check(exponent - *claim.net);
    const bool uneven = evenness == Evenness::uneven;
    const std::string net = fmt::format("({},{},{})-net in base {}", *claim.net, exponent,
                                        points.dimension, claim.base);
    found.outcomes.push_back(
        net_test.outcome("elementary boxes", uneven ? 1 : 0, uneven ? stats::log_zero : 0,
                         uneven ? fmt::format("it is no {}: {}", net, search.fault())
                                : fmt::format("every box tried holds its share for a {}", net)));
    if (evenness == Evenness::unknown) {
      found.doubt = fmt::format(
          "A {} has too many boxes to try, or boxes finer than the coordinates' digits.", net);
    }
  }
  if (exponent != no_exponent) {
    const auto [quality, exact] = estimators::net_quality(points, claim.base, claim.rounding);
    found.figures.push_back(
        {fmt::format("t of the net in base {}{}", claim.base, exact ? "" : ", at most"),
         static_cast<double>(quality)});
  }
}

}  // namespace

void require_unit_points(const PointSet& points) {
  if (points.size() == 0 || points.size() >= std::size_t{1} << 31 ||
      points.coordinates.size() % points.dimension != 0) {
    throw Error(fmt::format("{} coordinates do not make from 1 to 2^31 points of dimension {}",
                            points.coordinates.size(), points.dimension));
  }
  for (std::size_t i = 0; i < points.coordinates.size(); ++i) {
    if (const double x = points.coordinates[i]; std::isnan(x) || x < 0 || x > 1) {
      throw Error(fmt::format("coordinate {} of point {} is {}, which is outside [0,1]",
                              i % points.dimension + 1, i / points.dimension + 1, x));
    }
  }
}

double axis_discrepancy(const PointSet& points, std::size_t axis) {
  std::vector<double> values(points.size());
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = points[i][axis];
  }
  std::ranges::sort(values);
  return stats::kolmogorov_distance(values);
}

PointFindings examine_points(const PointSet& points, const PointClaim& claim) {
  require_unit_points(points);
  // Rounding moves a box's volume by at most this.
  const double blur = claim.rounding * static_cast<double>(points.dimension);
  PointFindings found{.outcomes = {worst_axis(points, claim.rounding)}};
  examine_star(points, claim, blur, found);
  examine_l2(points, blur, found);
  examine_net(points, claim, found);
  return found;
}

}  // namespace assay::estimator
