#include "tests_battery/estimator/replications.hpp"

#include <algorithm>
#include <cmath>

#include "src/stats/continuous.hpp"

namespace assay::estimator {
namespace {

double mean_less(std::span<const double> values, double centre) {
  double sum = 0;
  for (const double value : values) {
    sum += value - values[0];
  }
  return values[0] - centre + sum / static_cast<double>(values.size());
}

double spacing_of(std::vector<double> values, double tie) {
  std::ranges::sort(values);
  std::size_t gaps = 0;
  double least = 0;
  for (std::size_t i = 1; i < values.size(); ++i) {
    if (const double gap = values[i] - values[i - 1]; gap > tie) {
      least = gaps++ == 0 ? gap : std::min(least, gap);
    }
  }
  return 2 * gaps < values.size() ? least : 0;
}

// A side is heavy if a tenth of the largest errors come with estimates on that side of the median.
std::array<TailIndex, 2> tails_by_side(const Replications& rows, const TailIndex& tail) {
  const double median = sample_quantile(rows.estimates, 0.5);
  std::array<double, 2> seen{};
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (rows.errors[i] >= tail.threshold) {
      seen[rows.estimates[i] > median ? above : below] += 1;
    }
  }
  return {9 * seen[below] >= seen[above] ? tail : TailIndex{},
          9 * seen[above] >= seen[below] ? tail : TailIndex{}};
}

// In a method that is right in the limit, the bias in standard errors, the skewness and the
// variation of the stated errors all shrink as 1 / sqrt(N), and the error of those errors as 1 / N.
// So the rows themselves show how far from its limit the method is, whatever N may be.
//
// That reasoning ends where the errors vary by a third, as when a few weights dominate a ratio. A
// sound method may then state errors several times too small, and have a bias in step with that.
Allowance allowance_of(const Profile& profile, const Claim& claim) {
  const double beyond = std::clamp((profile.variation - 0.26) / 0.08, 0.0, 1.0);
  const double error = 0.05 + profile.remoteness * profile.remoteness + claim.known_shortfall;
  const double seen =
      profile.stated > 0 ? std::clamp(profile.deviation / profile.stated - 1, 0.0, 5.0) : 0;
  return {claim.bias_tolerance.value_or(std::max(0.05, profile.remoteness) + beyond * seen +
                                        claim.known_bias),
          claim.error_tolerance.value_or(error),
          claim.error_tolerance.value_or(error + 5 * beyond)};
}

}  // namespace

double multiplier_at(double level) {
  return stats::normal_score(stats::Tails::from_upper(std::log((1 - level) / 2)));
}

double root_mean_square(std::span<const double> values, double centre) {
  double largest = 0;
  for (const double value : values) {
    largest = std::max(largest, std::abs(value - centre));
  }
  if (largest == 0) {
    return 0;
  }
  double sum = 0;
  for (const double value : values) {
    sum += std::pow((value - centre) / largest, 2);
  }
  return largest * std::sqrt(sum / static_cast<double>(values.size()));
}

TailIndex hill_index(std::span<const double> values) {
  std::vector<double> positive(values.begin(), values.end());
  std::erase_if(positive, [](double value) { return value <= 0; });
  const auto size = static_cast<double>(positive.size());
  TailIndex tail{.count = static_cast<std::size_t>(std::min(size / 5, 3 * std::sqrt(size)))};
  if (tail.count < 2) {
    return {};
  }
  const auto edge = positive.begin() + static_cast<std::ptrdiff_t>(tail.count);
  std::ranges::nth_element(positive, edge, std::greater());
  std::ranges::sort(positive.begin(), edge);
  tail.threshold = positive[0];
  for (std::size_t i = 0; i < tail.count; ++i) {
    tail.index += (std::log(positive[i]) - std::log(*edge)) / static_cast<double>(tail.count);
  }
  return tail;
}

double sample_quantile(std::vector<double> values, double share) {
  const auto place =
      values.begin() + static_cast<std::ptrdiff_t>(share * static_cast<double>(values.size() - 1));
  std::ranges::nth_element(values, place);
  return *place;
}

Interval interval_of(const Replications& rows, std::size_t row, const Profile& profile) {
  const double half = profile.multiplier * rows.errors[row];
  return rows.intervals.empty() ? Interval{rows.estimates[row] - half, rows.estimates[row] + half}
                                : rows.intervals[row];
}

Profile::Profile(const Replications& rows, const Claim& claim)
    : count(static_cast<double>(rows.size())),
      informative(count - static_cast<double>(std::ranges::count(rows.errors, 0.0))),
      bias(mean_less(rows.estimates, claim.truth)),
      stated(root_mean_square(rows.errors)),
      multiplier(multiplier_at(claim.level)) {
  const double mean = mean_less(rows.estimates, 0);
  deviation = root_mean_square(rows.estimates, mean) * std::sqrt(count / (count - 1));
  if (deviation > 0) {
    for (const double estimate : rows.estimates) {
      const double score = (estimate - mean) / deviation;
      skewness += score * score * score / count;
    }
  }
  if (const double usual = mean_less(rows.errors, 0); usual > 0) {
    variation = root_mean_square(rows.errors, usual) / usual;
  }
  remoteness = std::max(variation, std::min(std::abs(skewness) / 2, 0.25));
  tail = hill_index(rows.errors);
  tails = tails_by_side(rows, tail);
  const double reach = std::abs(claim.truth) + std::min(deviation, stated);
  rounding = std::max(claim.stored.step(reach) / 2, 1e-13 * reach);
  spacing = spacing_of(rows.estimates, std::max(1e-9 * deviation, 1e-13 * reach));
  allowance = allowance_of(*this, claim);
}

}  // namespace assay::estimator
