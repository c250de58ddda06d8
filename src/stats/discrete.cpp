// Tails are summed outwards from the observed value, relative to its own mass. That costs about
// one step per standard deviation and keeps full relative accuracy where Boost's incomplete beta
// function underflows.
#include "src/stats/discrete.hpp"

#include "src/stats/continuous.hpp"

namespace assay::stats {
namespace {

constexpr double two_pi = 2 * std::numbers::pi;

// log n! minus Stirling's approximation.
double stirling_error(double n) {
  if (n < 30) {
    return log_gamma(n + 1) - (n + 0.5) * std::log(n) + n - 0.5 * std::log(two_pi);
  }
  const double s = 1 / (n * n);
  return (1.0 / 12 - s * (1.0 / 360 - s * (1.0 / 1260 - s / 1680))) / n;
}

// x log(x / mean) + mean - x, without cancellation near the mean.
double deviance(double x, double mean) {
  const double relative = (x - mean) / mean;
  return x * (std::abs(relative) < 0.5 ? std::log1p(relative) : std::log(x / mean)) - (x - mean);
}

// log(r(0) + r(0) r(1) + ...), for falling ratios that may reach zero.
template <class Ratio>
double log_series(Ratio ratio) {
  double term = 1;
  double sum = 0;
  for (std::int64_t step = 0; term > sum * 1e-16; ++step) {
    term *= std::max(0.0, ratio(static_cast<double>(step)));
    sum += term;
  }
  return std::log(sum);
}

// Sums the side away from the mean, and takes the other side as the rest.
template <class Down, class Up>
DiscreteTails split(double log_at, bool below_mean, Down down, Up up) {
  const double outer = log_at + (below_mean ? log_series(down) : log_series(up));
  const double inner = log_complement(log_add(outer, log_at));
  return below_mean ? DiscreteTails{outer, log_at, inner} : DiscreteTails{inner, log_at, outer};
}

}  // namespace

double log_binomial_mass(double trials, double p, double count) {
  const double rest = trials - count;
  if (count == 0) {
    return trials == 0 ? 0 : trials * std::log1p(-p);
  }
  if (rest <= 0) {
    return trials * std::log(p);
  }
  if (p <= 0 || p >= 1) {
    return log_zero;
  }
  // Loader's saddle-point form: no difference of large logarithms.
  return stirling_error(trials) - stirling_error(count) - stirling_error(rest) -
         deviance(count, trials * p) - deviance(rest, trials * (1 - p)) -
         0.5 * std::log(two_pi * count * rest / trials);
}

DiscreteTails binomial_tails(double trials, double p, double count) {
  const double log_at = log_binomial_mass(trials, p, count);
  if (p <= 0 || p >= 1) {
    return {count > trials * p ? 0 : log_zero, log_at, count < trials * p ? 0 : log_zero};
  }
  const double odds = p / (1 - p);
  return split(
      log_at, count < trials * p,
      [=](double step) { return (count - step) / ((trials - count + step + 1) * odds); },
      [=](double step) { return (trials - count - step) * odds / (count + step + 1); });
}

DiscreteTails poisson_tails(double mean, double count) {
  const double log_at =
      count == 0 ? -mean
                 : -stirling_error(count) - deviance(count, mean) - 0.5 * std::log(two_pi * count);
  return split(
      log_at, count < mean, [=](double step) { return (count - step) / mean; },
      [=](double step) { return mean / (count + step + 1); });
}

double visible_count(double mean, double sigmas) {
  double count = std::ceil(mean + sigmas * std::sqrt(mean));
  while (poisson_tails(mean, count).inclusive().log_upper > normal_tails(sigmas).log_upper) {
    count += std::floor(0.1 * std::sqrt(mean)) + 1;
  }
  return count;
}

DiscreteTails count_tails(const CountMoments& moments, double count) {
  if (moments.shortfall < 1e-9 || count > moments.mean / moments.shortfall) {
    return poisson_tails(moments.mean, count);
  }
  return binomial_tails(moments.mean / moments.shortfall, moments.shortfall, count);
}

DiscreteTails table_tails(std::span<const double> log_masses, std::uint64_t value) {
  DiscreteTails tails{log_zero, log_zero, log_zero};
  for (std::size_t i = 0; i < log_masses.size(); ++i) {
    if (i == value) {
      tails.log_at = log_masses[i];
    } else {
      double& side = i < value ? tails.log_below : tails.log_above;
      side = log_add(side, log_masses[i]);
    }
  }
  return tails;
}

}  // namespace assay::stats
