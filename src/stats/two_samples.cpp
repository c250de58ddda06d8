#include "src/stats/two_samples.hpp"

#include <cmath>
#include <cstdint>

#include "src/stats/discrete.hpp"

namespace assay::stats {

// Its masses are log-concave, so the far side is summed outwards.
DiscreteTails beta_binomial_tails(double n, double a, double b, double count) {
  const double p = (a + count) / (a + b + n);
  const double log_at = log_binomial_mass(n, p, count) + log_binomial_mass(a + b - 2, p, a - 1) -
                        log_binomial_mass(n + a + b - 2, p, count + a - 1) +
                        std::log((a + b - 1) / (n + a + b - 1));
  const auto ratio = [=](double k) { return (n - k) * (a + k) / ((k + 1) * (b + n - k - 1)); };
  const bool below = count < n * a / (a + b);
  double term = 1;
  double sum = 0;
  const auto steps = static_cast<std::uint64_t>(below ? count : n - count);
  for (std::uint64_t step = 0; step < steps && term > 1e-13 * sum; ++step) {
    const auto offset = static_cast<double>(step);
    term *= below ? 1 / ratio(count - offset - 1) : ratio(count + offset);
    sum += term;
  }
  const double outer = log_at + std::log(sum);
  const double inner = log_complement(log_add(outer, log_at));
  return below ? DiscreteTails{outer, log_at, inner} : DiscreteTails{inner, log_at, outer};
}

double log_fisher_p(double n, double count, double size, double held) {
  const double upper =
      held < size ? beta_binomial_tails(n, held + 1, size - held, count).inclusive().log_upper : 0;
  const double lower =
      held > 0 ? beta_binomial_tails(n, held, size - held + 1, count).inclusive().log_lower : 0;
  return Tails{lower, upper}.log_two_sided();
}

}  // namespace assay::stats
