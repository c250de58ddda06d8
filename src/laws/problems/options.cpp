// Calls that expire in a year, on geometric Brownian motion.
#include <algorithm>

#include "src/laws/problems/makers.hpp"

namespace assay::problems {
namespace {

constexpr double spot = 100;
constexpr double interest = 0.05;
constexpr double volatility = 0.2;
constexpr double log_drift = interest - volatility * volatility / 2;
constexpr std::size_t dates = 12;

// The discounted mean of (100 exp(N(mean, sd²)) - strike)+.
double lognormal_call(double mean, double sd, double strike) {
  const double d = (std::log(spot / strike) + mean) / sd;
  return std::exp(-interest) *
         (spot * std::exp(mean + sd * sd / 2) * normal_cdf(d + sd) - strike * normal_cdf(d));
}

double discounted_call(double price, double strike) {
  return std::exp(-interest) * std::max(price - strike, 0.0);
}

double year_growth(double z) { return std::exp(log_drift + volatility * z); }

double monthly_average(Point normals, bool geometric) {
  double log_growth = 0;
  double sum = 0;
  for (const double z : normals) {
    log_growth += log_drift / dates + volatility / std::sqrt(double{dates}) * z;
    sum += geometric ? log_growth : std::exp(log_growth);
  }
  return spot * (geometric ? std::exp(sum / dates) : sum / dates);
}

}  // namespace

Problem european_call(spec::Spec& spec) {
  const double strike = spec.real("strike", 100, 1, 1000);
  const double boundary = (std::log(strike / spot) - log_drift) / volatility;
  const auto growth = [](Point u) { return year_growth(normal_quantile(u[0])); };
  Problem problem =
      on_normals([=](Point z) { return discounted_call(spot * year_growth(z[0]), strike); },
                 {volatility + (boundary + std::sqrt(boundary * boundary + 4)) / 2});
  problem.truth = lognormal_call(log_drift, volatility, strike);
  problem.size = 4000;
  problem.controls = {{[=](Point u) { return spot * growth(u); }, spot * std::exp(interest)}};
  problem.gradient = {
      .names = {"spot"},
      .parameters = {spot},
      .truths = {normal_cdf(volatility - boundary)},
      .response = [=](Point start,
                      Point u) { return discounted_call(start[0] * growth(u), strike); },
      .step = 0.1,
      .derivatives =
          [=](Point u, std::span<double> values) {
            const double grown = growth(u);
            values[0] = spot * grown > strike ? std::exp(-interest) * grown : 0;
          },
      .scores =
          [](Point u, std::span<double> values) {
            values[0] = normal_quantile(u[0]) / (spot * volatility);
          }};
  return problem;
}

// The geometric average is lognormal. The arithmetic price is by numerical convolution, date by
// date; grids of 600 and 1,200 points agree on all its digits.
Problem asian_call(spec::Spec& spec) {
  const bool geometric = spec.choice("average", {"arithmetic", "geometric"}) == "geometric";
  const auto payoff = [](bool of_geometric) {
    return [=](Point z) { return discounted_call(monthly_average(z, of_geometric), spot); };
  };
  std::vector<double> shifts(dates);
  for (std::size_t date = 0; date < dates; ++date) {
    shifts[date] = 0.5 * static_cast<double>(dates - date) / dates;
  }
  const double n = dates;
  const double geometric_price = lognormal_call(
      log_drift * (n + 1) / (2 * n), volatility * std::sqrt((n + 1) * (2 * n + 1) / 6) / n, spot);
  Problem problem = on_normals(payoff(geometric), shifts);
  problem.truth = geometric ? geometric_price : 6.156040766431;
  problem.size = 500;
  if (!geometric) {
    problem.controls = {{through_normals(payoff(true)), geometric_price}};
  }
  return problem;
}

}  // namespace assay::problems
