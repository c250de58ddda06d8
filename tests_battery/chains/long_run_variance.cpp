#include "tests_battery/chains/long_run_variance.hpp"

#include <algorithm>
#include <cmath>

#include "src/stats/continuous.hpp"
#include "tests_battery/chains/autocovariance.hpp"
#include "tests_battery/chains/moments.hpp"

namespace assay::chains {
namespace {

// With so few degrees of freedom, no value is significant.
constexpr double no_degrees = 0.5;

// Geyer's estimate, which never gives credit for negative correlation. Each fitted coefficient
// takes one window's share of the variance with it, which is put back.
LongRun at_one_scale(const Draws& residuals, double fitted) {
  const double count = size_of(residuals.values);
  Autocovariance covariance(residuals);
  const PositiveSequence sequence = positive_sequence(covariance);
  const double spread = covariance.at(0);
  const double window = std::max(1.0, 2 * static_cast<double>(sequence.lags) - 1);
  const double variance =
      std::max(sequence.variance, spread) / std::max(0.5, 1 - fitted * window / count);
  // A few large excursions say little about the variance, however long the calm between them.
  const double fourth =
      sum_of(residuals.values, [spread](double x) { return square(x * x / spread); }) / count;
  const double effective = count * spread / variance;
  return {variance, spread, std::min(effective / 4 - 1.5 * fitted, 2 * effective / fourth)};
}

// The ratio of a variance estimate to the truth that chance exceeds once in a thousand times, by
// Wilson and Hilferty's cube root.
double rare_ratio(double degrees) {
  const double variance = 2 / (9 * degrees);
  return std::pow(1 - variance + 3.1 * std::sqrt(variance), 3);
}

}  // namespace

// A faint, slow part of a chain hides in the noise of single lags, yet may make up most of the
// variance of a mean. So batch means of doubling length follow, and the greatest estimate stands,
// raised by half as much again, since it may still be rising. One that is plainly greater starts
// Geyer's sum anew, with the few degrees that its scale has.
LongRun long_run(const Draws& residuals, double fitted) {
  constexpr std::size_t least_batches = 24;
  LongRun estimate = at_one_scale(residuals, fitted);
  if (estimate.spread == 0) {
    return {0, 0, no_degrees};
  }
  double settled = estimate.variance;
  std::vector<double> means;
  Draws batches = residuals;
  for (double size = 2; batches.length() / 2 * batches.chains >= least_batches; size *= 2) {
    means = block_means(batches, 2);
    batches.values = means;
    const double free = size_of(means) - fitted;
    if (free < 0.7 * size_of(means)) {
      break;
    }
    const double variance = size * sum_of(means, square) / free;
    if (variance > settled * rare_ratio(free)) {
      const LongRun coarse = at_one_scale(batches, fitted);
      settled = size * coarse.variance;
      estimate.degrees = std::min(estimate.degrees, free / coarse.time() / 2);
    }
    estimate.variance =
        std::max({estimate.variance, settled, variance * std::sqrt(variance / settled)});
  }
  estimate.degrees = std::max(estimate.degrees, no_degrees);
  return estimate;
}

void Contrast::add(const Contrast& other, double weight) {
  value_ += weight * other.value_;
  variance_ += square(weight) * other.variance_;
  doubt_ += square(square(weight)) * other.doubt_;
}

void Contrast::limit_degrees(double most) { doubt_ = std::max(doubt_, square(variance_) / most); }

double Contrast::error() const { return std::sqrt(variance_); }

double Contrast::t() const { return variance_ > 0 ? value_ / error() : 0; }

// Wallace's bound: with v degrees, t is at least as rare as z² = (v - 1/2) log(1 + t²/v).
double Contrast::log_p() const {
  const double v = degrees();
  if (std::isnan(v) || v <= no_degrees) {
    return 0;
  }
  const double z = std::sqrt((v - no_degrees) * std::log1p(std::min(square(t()), 1e200) / v));
  return stats::normal_tails(z).log_two_sided();
}

double Contrast::visible(double sigmas) const {
  const double v = degrees();
  return v > no_degrees ? error() * std::sqrt(v * std::expm1(square(sigmas) / (v - no_degrees)))
                        : std::numeric_limits<double>::infinity();
}

}  // namespace assay::chains
