// Normal and t vectors, and the Gaussian copula.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>
#include <utility>

#include "src/laws/incomplete.hpp"
#include "src/laws/joint/elliptical_features.hpp"
#include "src/stats/continuous.hpp"

namespace assay::laws {
namespace {

std::vector<double> read_centre(spec::Spec& spec, std::string_view key, std::size_t size) {
  std::vector<double> centre = spec.has(key) ? spec.reals(key) : std::vector<double>(size);
  if (centre.size() != size) {
    spec.refuse(
        fmt::format("{} has {} entries, but the matrix has {} rows", key, centre.size(), size));
  }
  return centre;
}

VectorLaw elliptical_law(Elliptical law) {
  if (law.spread.empty()) {
    law.spread = law.whitening.sd;
  }
  const std::size_t size = law.centre.size();
  return {.dimension = size,
          .cost = static_cast<double>(3 * size * size),
          .features = [law = std::move(law)](const Resolution& resolution, std::uint64_t key) {
            std::vector<double> errors(law.centre.size());
            for (std::size_t i = 0; i < errors.size(); ++i) {
              errors[i] = resolution.whole_error(std::abs(law.centre[i]) + 6 * law.spread[i]);
            }
            return elliptical_features(law, errors, resolution, key);
          }};
}

std::vector<Slip> normal_slips(const Rows& covariance, const Whitening& whitening,
                               const spec::Spec& spec) {
  Rows diagonal = covariance;
  for (std::size_t i = 0; i < diagonal.size(); ++i) {
    std::ranges::fill(diagonal[i], 0);
    diagonal[i][i] = covariance[i][i];
  }
  std::vector<Slip> slips{
      {"The coordinates are drawn independently, without their covariances.", diagonal},
      {"Normals are multiplied by the covariance itself, not by a square root of it.",
       cross_product(covariance, covariance)}};
  if (!whitening.factor.empty()) {
    slips.push_back({"Cholesky's factor is transposed: the draws have covariance L'L, not LL'.",
                     cross_product(whitening.factor, whitening.factor)});
    slips.push_back({"The covariance and the precision are taken for each other.",
                     invert(covariance, spec, "covariance")});
  }
  return slips;
}

Rows entries_at(const Rows& matrix, const std::vector<std::size_t>& rows,
                const std::vector<std::size_t>& columns) {
  Rows block(rows.size());
  for (std::size_t i = 0; i < rows.size(); ++i) {
    std::ranges::transform(columns, std::back_inserter(block[i]),
                           [&](std::size_t column) { return matrix[rows[i]][column]; });
  }
  return block;
}

/// Removes the given coordinates from `free`, and returns them.
std::vector<std::size_t> read_given(spec::Spec& spec, std::vector<std::size_t>& free) {
  const std::size_t size = free.size();
  std::vector<std::size_t> given;
  for (const double number : spec.reals("given")) {
    const auto found = std::ranges::find_if(
        free, [number](std::size_t index) { return static_cast<double>(index + 1) == number; });
    if (found == free.end() || free.size() == 1) {
      spec.refuse(fmt::format(
          "given must list some, not all, of the coordinates 1 to {}, once each", size));
    }
    given.push_back(*found);
    free.erase(found);
  }
  return given;
}

double score_of(const Law& law, double x) {
  const Split split = law.split(x);
  const double tail = std::max(std::min(split.lower, split.upper), 1e-17);
  const double size = stats::normal_score(stats::Tails::from_upper(std::log(tail)));
  return split.lower < split.upper ? -size : size;
}

/// The mean error of a coordinate's normal score. No bound holds, since it grows in the tails.
double mean_score_error(const Law& law, const Resolution& resolution) {
  double mean = 0;
  for (int half = -12; half <= 12; ++half) {
    const double z = half / 2.0;
    const double x = quantile(law, normal_split(z).lower);
    const double error = resolution.whole_error(std::abs(x));
    mean += mass_between(normal_split(z - 0.25), normal_split(z + 0.25)) *
            (score_of(law, x + error) - score_of(law, x - error));
  }
  return mean + law.error;
}

Features copula_features(const Elliptical& normal, const std::vector<Law>& marginals,
                         const Resolution& resolution, std::uint64_t key) {
  std::vector<double> errors(marginals.size());
  std::ranges::transform(marginals, errors.begin(),
                         [&](const Law& law) { return mean_score_error(law, resolution); });
  Features features = elliptical_features(normal, errors, resolution, key);
  const std::vector<std::size_t> named = spread_indices(marginals.size());
  for (std::size_t i = 0; i < features.list.size(); ++i) {
    Feature& feature = features.list[i];
    if (feature.role == Feature::Role::marginal) {
      feature.law = marginals[named[i]];
      feature.error = 0;
    } else {
      feature.blur = std::exchange(feature.error, 0);
    }
  }
  features.measure = [=, inner = features.measure, scores = errors](
                         std::span<const double> row, std::span<double> values) mutable {
    for (std::size_t i = 0; i < row.size(); ++i) {
      const Law& law = marginals[i];
      const double nearest = std::clamp(row[i], law.low, law.high);
      if (nearest != row[i] &&
          std::abs(nearest - row[i]) > resolution.whole_error(std::abs(nearest))) {
        return fmt::format("{} lies outside the support of {}", coordinate_name(i), law.name);
      }
      scores[i] = score_of(law, row[i]);
    }
    std::string fault = inner(scores, values);
    std::ranges::transform(named, values.begin(), [&](std::size_t i) { return row[i]; });
    return fault;
  };
  return features;
}

}  // namespace

VectorLaw multivariate_normal(spec::Spec& spec) {
  if (spec.has("covariance") && spec.has("precision")) {
    spec.refuse("give covariance or precision, not both");
  }
  const Rows covariance = spec.has("precision")
                              ? invert(spec.matrix("precision"), spec, "precision")
                              : spec.matrix("covariance");
  const Whitening whitening = whiten(covariance, spec, "covariance");
  VectorLaw law = elliptical_law({read_centre(spec, "mean", covariance.size()), whitening});
  if (law.dimension <= most_named_coordinates) {
    law.covariance = covariance;
    law.slips = normal_slips(covariance, whitening, spec);
  }
  return law;
}

// The Schur complement of the given coordinates.
VectorLaw conditional_normal(spec::Spec& spec) {
  const Rows whole = spec.matrix("covariance");
  const std::vector<double> sd = whiten(whole, spec, "covariance").sd;
  const std::vector<double> mean = read_centre(spec, "mean", whole.size());
  std::vector<std::size_t> free(whole.size());
  std::iota(free.begin(), free.end(), 0);
  const std::vector<std::size_t> given = read_given(spec, free);
  const std::vector<double> values = spec.reals("values");
  if (values.size() != given.size()) {
    spec.refuse(
        fmt::format("values has {} entries, but given has {}", values.size(), given.size()));
  }
  const Rows between = entries_at(whole, given, free);
  const Rows slopes = cross_product(
      invert(entries_at(whole, given, given), spec, "the covariance of the given coordinates"),
      between);
  Rows covariance = cross_product(between, slopes);
  Elliptical law;
  for (std::size_t i = 0; i < free.size(); ++i) {
    law.centre.push_back(mean[free[i]]);
    law.spread.push_back(sd[free[i]]);
    for (std::size_t k = 0; k < given.size(); ++k) {
      law.centre[i] += slopes[k][i] * (values[k] - mean[given[k]]);
    }
    for (std::size_t j = 0; j <= i; ++j) {
      const double left = whole[free[i]][free[j]] - covariance[i][j];
      const bool cancelled = std::abs(left) < 1e-13 * sd[free[i]] * sd[free[j]];
      covariance[i][j] = covariance[j][i] = cancelled ? 0 : left;
    }
  }
  law.whitening = whiten(covariance, spec, "the conditional covariance");
  return elliptical_law(std::move(law));
}

VectorLaw multivariate_t(spec::Spec& spec) {
  const double df = spec.real("df", std::nullopt, 0.1, 1e15);
  const Rows scale = spec.matrix("scale");
  const Whitening whitening = whiten(scale, spec, "scale");
  // A heavy tail magnifies what a normal vector could neglect.
  if (whitening.neglected_eigenvalue > 1e-14 * whitening.largest_eigenvalue) {
    spec.refuse("scale is nearly singular, but not quite; doubles cannot tell which is meant");
  }
  return elliptical_law({read_centre(spec, "location", scale.size()), whitening, df});
}

VectorLaw gaussian_copula(spec::Spec& spec) {
  const Rows correlation = spec.matrix("correlation");
  const std::size_t size = correlation.size();
  const std::vector<double> ones(size, 1);
  const Elliptical normal{std::vector<double>(size), whiten(correlation, spec, "correlation"),
                          std::nullopt, ones};
  if (normal.whitening.sd != ones || !normal.whitening.constraints.empty()) {
    spec.refuse("correlation must be positive definite, with 1 on its diagonal");
  }
  std::vector<Law> marginals(size, make_law("uniform"));
  if (spec.has("marginals")) {
    marginals.clear();
    std::ranges::transform(spec.items("marginals"), std::back_inserter(marginals), make_law);
  }
  if (marginals.size() != size || std::ranges::any_of(marginals, &Law::discrete)) {
    spec.refuse(fmt::format("marginals must be {} continuous laws", size));
  }
  return {.dimension = size,
          .cost = static_cast<double>(size * (600 + 3 * size)),
          .features = [=](const Resolution& resolution, std::uint64_t key) {
            return copula_features(normal, marginals, resolution, key);
          }};
}

}  // namespace assay::laws
