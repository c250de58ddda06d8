// Independent replications of one estimate, what is claimed of them, and their summary.
#pragma once

#include <array>
#include <cmath>
#include <optional>
#include <vector>

#include "assay/estimators/estimate.hpp"
#include "src/input/tables/table.hpp"

namespace assay::estimator {

struct Replications {
  std::vector<double> estimates{};
  std::vector<double> errors{};
  /// One for each, or none if they are the normal intervals.
  std::vector<Interval> intervals{};
  /// One for each, or none: an independent estimate at a quarter of the size.
  std::vector<double> coarse{};

  [[nodiscard]] std::size_t size() const { return estimates.size(); }
};

struct Claim {
  double truth = 0;
  double truth_error = 0;
  double level = 0.95;
  /// As in EstimatorClaim.
  std::optional<double> bias_tolerance{};
  std::optional<double> error_tolerance{};
  /// Added to the default tolerance of the errors, for a method whose shortfall is known.
  double known_shortfall = 0;
  /// Added to the default tolerance of the bias, in standard errors.
  double known_bias = 0;
  /// Of the bias, where there are coarse estimates.
  double bias_order = 1;
  /// The independent chances that a replication is known to have of meeting a rare event.
  double trials = 1;
  precision::Precision stored{};
  /// What the rows lack is derived from their intervals, and is not tested.
  bool has_estimates = true;
  bool has_errors = true;
};

/// The departures that are no flaw.
struct Allowance {
  /// In standard deviations of the estimates.
  double bias = 0;
  /// Stated errors may be too large, or too small, by a factor of 1 + these.
  double excess = 0;
  double shortfall = 0;
};

/// An index into arrays that have an entry for each side.
enum Side : std::uint8_t { below, above };

constexpr double sign_of(Side side) { return side == above ? 1 : -1; }
constexpr Side opposite(Side side) { return side == above ? below : above; }

/// Moments of order 1 / index and above do not exist.
struct TailIndex {
  double index = 0;
  /// The values that it rests on, which are at least `threshold`. With too few values there are 0.
  std::size_t count = 0;
  double threshold = 0;

  /// Whether, three standard errors higher, even a mean might not exist.
  [[nodiscard]] bool hopeless() const {
    return count > 0 && index * (1 + 3 / std::sqrt(static_cast<double>(count))) >= 0.95;
  }
};

/// What the tests share. It needs at least two replications.
struct Profile {
  Profile(const Replications& rows, const Claim& claim);

  double count = 0;
  /// The replications that state an error above zero.
  double informative = 0;
  /// The mean of estimate - truth, and the estimates' standard deviation and skewness.
  double bias = 0;
  double deviation = 0;
  double skewness = 0;
  /// The root mean square of the stated errors, and their coefficient of variation.
  double stated = 0;
  double variation = 0;
  /// How far the method seems to be from its normal limit; it falls as 1 / sqrt(N).
  double remoteness = 0;
  /// Of the stated errors; and the same for each side to which large errors take the estimates.
  TailIndex tail;
  std::array<TailIndex, 2> tails{};
  /// How far storage or arithmetic may have moved an estimate.
  double rounding = 0;
  /// The spacing of the estimates if they lie on a few values; otherwise 0.
  double spacing = 0;
  /// The z of a normal interval at the claimed level.
  double multiplier = 0;
  Allowance allowance;
};

/// The z of a normal interval at this level.
double multiplier_at(double level);

/// The root mean square of the values less a centre, safe from overflow and underflow.
double root_mean_square(std::span<const double> values, double centre = 0);

/// Hill's estimate from the largest min(n / 5, 3 sqrt n) of the n positive values.
TailIndex hill_index(std::span<const double> values);

/// The value with about this share of the values below it.
double sample_quantile(std::vector<double> values, double share);

Interval interval_of(const Replications& rows, std::size_t row, const Profile& profile);

}  // namespace assay::estimator
