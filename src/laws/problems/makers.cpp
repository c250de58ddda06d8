#include "src/laws/problems/makers.hpp"

#include <algorithm>
#include <array>
#include <boost/math/special_functions/erf.hpp>

namespace assay::problems {

double normal_quantile(double u) {
  using Policy = boost::math::policies::policy<boost::math::policies::promote_double<false>>;
  return -std::numbers::sqrt2 * boost::math::erfc_inv(2 * u, Policy{});
}

Problem on_cube(std::size_t dimension, const Function& integrand, std::vector<double> proposal) {
  return {.dimension = dimension,
          .integrand = integrand,
          .natural = {.nominal = std::vector<double>(dimension, 1.0),
                      .function = integrand,
                      .proposal = std::move(proposal)}};
}

Function through_normals(Function function) {
  return [function = std::move(function)](Point point) {
    std::array<double, most_normals> normals;
    std::ranges::transform(point, normals.begin(), normal_quantile);
    return function(std::span(normals).first(point.size()));
  };
}

Problem on_normals(const Function& function, std::vector<double> proposal) {
  const std::size_t dimension = proposal.size();
  return {.dimension = dimension,
          .integrand = through_normals(function),
          .natural = {.coordinates = Coordinates::normal,
                      .nominal = std::vector<double>(dimension),
                      .function = function,
                      .proposal = std::move(proposal)}};
}

}  // namespace assay::problems
