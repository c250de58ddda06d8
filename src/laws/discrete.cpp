// Laws on the integers.
#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/laws/families.hpp"
#include "src/laws/incomplete.hpp"

namespace assay::laws {
namespace {

constexpr std::int64_t most_count = std::int64_t{1} << 62;

double read_probability(Spec& spec, double least = 0) {
  return spec.real("p", std::nullopt, least, 1);
}

Law with_moments(Law law, double mean, double variance, double error = 0) {
  law.mean = mean;
  law.variance = variance;
  law.error = error;
  return law;
}

Law binomial_law(std::int64_t n, double p) {
  const auto trials = static_cast<double>(n);
  return with_moments(integer_law("", p == 1 ? n : 0, p == 0 ? 0 : n,
                                  [=](std::int64_t k) {
                                    return mirrored(beta_split(k + 1, n - k, p, 1 - Wide{p}));
                                  }),
                      trials * p, trials * p * (1 - p), error_at_size(trials));
}

}  // namespace

std::vector<double> read_weights(Spec& spec) {
  std::vector<double> weights = spec.reals("weights");
  const double total = std::reduce(weights.begin(), weights.end());
  if (std::ranges::min(weights) < 0 || total <= 0 || std::isinf(total)) {
    spec.refuse("weights must not be negative, and must have a positive, finite sum");
  }
  return weights;
}

Law bernoulli(Spec& spec) {
  const double p = read_probability(spec);
  return with_moments(integer_law("", p == 1 ? 1 : 0, p == 0 ? 0 : 1,
                                  [=](std::int64_t) { return Split{1 - p, p}; }),
                      p, p * (1 - p));
}

Law binomial(Spec& spec) {
  const std::int64_t n = spec.whole("n", std::nullopt, 0, most_count);
  return binomial_law(n, read_probability(spec));
}

Law discrete_uniform(Spec& spec) {
  const std::int64_t low = spec.whole("low", std::nullopt, -no_limit, no_limit);
  const std::int64_t high = spec.whole("high", std::nullopt, low, no_limit);
  const Wide count = static_cast<Wide>(high) - low + 1;
  Law law = integer_law("", low, high, [=](std::int64_t k) {
    return Split{static_cast<double>((static_cast<Wide>(k) - low + 1) / count),
                 static_cast<double>((static_cast<Wide>(high) - k) / count)};
  });
  return with_moments(std::move(law), static_cast<double>(low + (count - 1) / 2),
                      static_cast<double>((count * count - 1) / 12));
}

Law categorical(Spec& spec) {
  const std::vector<double> weights = read_weights(spec);
  return law_from_weights("", spec.whole("start", 0, -most_count, most_count), weights);
}

Law geometric(Spec& spec) {
  const double p = read_probability(spec, 1e-17);
  const std::int64_t start = spec.whole("start", 1, -most_count, most_count);
  Law law = integer_law("", start, p == 1 ? start : no_limit, [=](std::int64_t k) {
    const double log_upper = static_cast<double>(static_cast<Wide>(k) - start + 1) * std::log1p(-p);
    return Split{-std::expm1(log_upper), std::exp(log_upper)};
  });
  return with_moments(std::move(law), static_cast<double>(start) + (1 - p) / p, (1 - p) / (p * p));
}

Law negative_binomial(Spec& spec) {
  const double n = spec.real("n", std::nullopt, 1e-12, 1e18);
  const double p = read_probability(spec, 1e-17);
  const double mean = n * (1 - p) / p;
  if (mean > 1e18) {
    spec.refuse("n (1 - p) / p must be at most 1e18, for its values to fit in 64 bits");
  }
  Law law = integer_law("", 0, p == 1 ? 0 : no_limit, [=](std::int64_t k) {
    return beta_split(n, static_cast<Wide>(k) + 1, p, 1 - Wide{p});
  });
  return with_moments(std::move(law), mean, mean / p, error_at_size(n + mean + 1 / p));
}

Law poisson(Spec& spec) {
  const double mean = spec.real("mean", std::nullopt, 0, 4e18);
  Law law = integer_law("", 0, mean == 0 ? 0 : no_limit, [=](std::int64_t k) {
    return mirrored(gamma_split(static_cast<Wide>(k) + 1, mean));
  });
  return with_moments(std::move(law), mean, mean, error_at_size(mean));
}

// Neighbouring masses are in a rational ratio, which fills a table outwards from the mean. Beyond a
// variance of 1e9 the Edgeworth series to the skewness is good to 1e-10.
Law hypergeometric(Spec& spec) {
  const std::int64_t population = spec.whole("population", std::nullopt, 1, most_count);
  const std::int64_t successes = spec.whole("successes", std::nullopt, 0, population);
  const std::int64_t draws = spec.whole("draws", std::nullopt, 0, population);
  const std::int64_t spare = population - successes - draws;
  const std::int64_t low = std::max<std::int64_t>(0, -spare);
  const std::int64_t high = std::min(successes, draws);
  const Wide all = population;
  const Wide mean = draws * (successes / all);
  const auto variance = static_cast<double>(mean * ((all - successes) / all) * (all - draws) /
                                            std::max<Wide>(all - 1, 1));
  const double sd = std::sqrt(variance);
  if (variance > 1e9) {
    const auto skew =
        static_cast<double>((1 - 2 * (successes / all)) * (1 - 2 * (draws / all))) / sd;
    Law law = integer_law("", low, high, [=](std::int64_t k) {
      const double z = std::clamp(static_cast<double>(k - mean + 0.5L) / sd, -50.0, 50.0);
      return normal_split(z - skew * (z * z - 1) / 6);
    });
    return with_moments(std::move(law), static_cast<double>(mean), variance, large_parameter_error);
  }
  const auto ratio = [=](std::int64_t k) {  // P(k + 1) / P(k)
    return static_cast<double>(successes - k) * static_cast<double>(draws - k) /
           (static_cast<double>(k + 1) * static_cast<double>(spare + k + 1));
  };
  const std::int64_t centre = std::clamp(static_cast<std::int64_t>(std::round(mean)), low, high);
  constexpr double negligible = 1e-60;
  std::vector<double> weights{1};
  std::int64_t first = centre;
  while (first > low && weights.back() > negligible) {
    weights.push_back(weights.back() / ratio(--first));
  }
  std::ranges::reverse(weights);
  for (std::int64_t k = centre; k < high && weights.back() > negligible; ++k) {
    weights.push_back(weights.back() * ratio(k));
  }
  return with_moments(
      integer_law("", low, high, law_from_weights("", first, weights).integer_split),
      static_cast<double>(mean), variance);
}

}  // namespace assay::laws
