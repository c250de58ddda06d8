#include "src/stats/multinomial.hpp"

#include <numeric>
#include <vector>

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"

namespace assay::stats {
namespace {

struct Class {
  double count = 0;
  double probability = 0;
};

double total_of(std::span<const std::uint64_t> counts) {
  return static_cast<double>(std::reduce(counts.begin(), counts.end()));
}

// Joins neighbours until each class expects five values or 5% of them: thinner classes add degrees
// of freedom and no information. The last class may stay thinner if only two are left.
std::vector<Class> pool_thin_classes(std::span<const std::uint64_t> counts,
                                     std::span<const double> probabilities, double total) {
  const double least = std::min(5 / total, 0.05);
  std::vector<Class> classes(1);
  for (std::size_t i = 0; i < counts.size(); ++i) {
    if (classes.back().probability >= least) {
      classes.emplace_back();
    }
    classes.back().count += static_cast<double>(counts[i]);
    classes.back().probability += probabilities[i];
  }
  if (classes.size() > 2 && classes.back().probability < least) {
    const Class last = classes.back();
    classes.pop_back();
    classes.back().count += last.count;
    classes.back().probability += last.probability;
  }
  return classes;
}

double equal_pearson(std::span<const std::uint64_t> counts, double mean) {
  double sum = 0;
  for (const std::uint64_t count : counts) {
    const double excess = static_cast<double>(static_cast<std::int64_t>(count)) - mean;
    sum += excess * excess;
  }
  return sum / mean;
}

}  // namespace

Fit exact_fit(std::span<const std::uint64_t> counts, std::span<const double> probabilities,
              Noise& noise) {
  const double total = total_of(counts);
  const std::vector<Class> classes = pool_thin_classes(counts, probabilities, total);
  Fit fit;
  double squares = 0;
  Class seen;
  for (const Class& next : classes) {
    const double mean = total * next.probability;
    fit.pearson += mean > 0 ? (next.count - mean) * (next.count - mean) / mean : 0;
    const bool first = &next == classes.data();
    seen.count += next.count;
    seen.probability += next.probability;
    if (!first) {
      const double z =
          normal_score(binomial_tails(seen.count, next.probability / seen.probability, next.count)
                           .randomised(noise.uniform()));
      squares += z * z;
      fit.degrees += 1;
    }
  }
  fit.tails = fit.degrees > 0 ? chi_square_tails(fit.degrees, squares)
                              : DiscreteTails{}.randomised(noise.uniform());
  return fit;
}

Fit bulk_fit(std::span<const std::uint64_t> counts, Noise& noise) {
  const double n = total_of(counts);
  const auto k = static_cast<double>(counts.size());
  const double pearson = equal_pearson(counts, n / k);
  const double step = 2 * k / n;
  const double variance = 2 * (k - 1) * (1 - 1 / n);
  const double third = 4 * (k - 1) * (n - 1) * (2 * n + k - 6) / (n * n);
  const double scale = third / (2 * variance);
  const double shape = variance / (scale * scale);
  const double spread = pearson + step * (noise.uniform() - 0.5);
  return {pearson, k - 1, gamma_tails(shape, shape + (spread - (k - 1)) / scale)};
}

double class_deviance(double count, double mean) {
  const double r = (count - mean) / mean;
  if (std::abs(r) < 0.02) {  // The series avoids cancellation, and the logarithm's cost.
    return mean * r * r * (1 - r * (1.0 / 3 - r * (1.0 / 6 - r * (0.1 - r / 15))));
  }
  return 2 * ((count > 0 ? count * std::log(count / mean) : 0) - count + mean);
}

Fit tail_fit(std::span<const std::uint64_t> counts) {
  const auto k = static_cast<double>(counts.size());
  const double mean = total_of(counts) / k;
  double deviance = 0;
  for (const std::uint64_t count : counts) {
    deviance += class_deviance(static_cast<double>(count), mean);
  }
  const double scaled = deviance / mean_class_deviance(mean);
  // Counts are whole, so a perfect fit has positive probability: the lower tail is taken no closer
  // to zero than the corner of one lattice cell.
  const double corner = k / (4 * mean);
  return {equal_pearson(counts, mean),
          k - 1,
          {chi_square_tails(k - 1, std::max(scaled + corner / 3, corner)).log_lower,
           chi_square_tails(k - 1, scaled).log_upper}};
}

}  // namespace assay::stats
