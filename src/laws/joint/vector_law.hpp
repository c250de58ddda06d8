// What is true of a random vector: numbers that are computed from it, each with a known law.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/laws/law.hpp"
#include "src/precision/resolution.hpp"
#include "src/spec/spec.hpp"
#include "src/stats/noise.hpp"

namespace assay::laws {

using precision::Resolution;

struct Feature {
  /// The conditionals of a law are independent of each other.
  enum class Role : std::uint8_t { marginal, projection, radius, conditional };

  Role role = Role::marginal;
  /// For findings: "coordinate 2".
  std::string name{};
  /// Laws of one name must be equal.
  Law law{};
  /// How far rounding may move its value, and beyond that its cdf.
  double error = 0;
  double blur = 0;
  /// It is a coordinate as it was stored.
  bool stored = false;
  /// Its values would mean nothing to the user.
  bool opaque = false;
};

struct Features {
  std::vector<Feature> list{};
  /// Computes all of them from a row of finite numbers, or else says why the law rules the row out.
  /// NaN stands for a value that rounding has lost, for a reason that is independent of it.
  std::function<std::string(std::span<const double> row, std::span<double> values)> measure{};
  /// A bound on the probability of a possible row, as it was stored. A law whose features include
  /// stored coordinates needs none.
  std::function<double(std::span<const double> row)> mass{};
};

using Rows = std::vector<std::vector<double>>;

/// The covariance that a common mistake would give.
struct Slip {
  std::string description;
  Rows covariance;
};

struct VectorLaw {
  std::size_t dimension = 0;
  /// About the nanoseconds that a row takes to measure, beyond a few for each feature.
  double cost = 0;
  /// The key chooses the projections.
  std::function<Features(const Resolution&, std::uint64_t key)> features{};
  /// Only of a normal vector.
  Rows covariance{};
  std::vector<Slip> slips{};
};

/// A law in many dimensions names this many marginals, and as many conditionals unless they all
/// have one law.
constexpr std::size_t most_named_coordinates = 16;
constexpr std::size_t projection_count = 4;

/// All of 0 to size - 1, or `most_named_coordinates` of them evenly spread from first to last.
std::vector<std::size_t> spread_indices(std::size_t size);

/// A direction of length 1.
std::vector<double> random_direction(std::size_t size, stats::Noise& noise);

/// "coordinate 3", for index 2.
std::string coordinate_name(std::size_t index);
/// "coordinate 3 given those before it".
std::string conditional_name(std::size_t index);

VectorLaw multivariate_normal(spec::Spec& spec);
VectorLaw conditional_normal(spec::Spec& spec);
VectorLaw multivariate_t(spec::Spec& spec);
VectorLaw gaussian_copula(spec::Spec& spec);
VectorLaw dirichlet(spec::Spec& spec);
VectorLaw multinomial(spec::Spec& spec);
VectorLaw sphere(spec::Spec& spec);
VectorLaw ball(spec::Spec& spec);

}  // namespace assay::laws
