#include "src/stats/uniformity.hpp"

#include "src/stats/continuous.hpp"
#include "src/stats/discrete.hpp"
#include "src/stats/second_stage.hpp"

namespace assay::stats {

double log_excess_of_small(std::span<const double> log_p_values) {
  constexpr int levels = 16;
  double least = 0;
  for (int decade = 0; decade < levels; ++decade) {
    const double level = decade == 0 ? 0.5 : std::pow(10.0, -decade);
    const auto count = std::ranges::count_if(
        log_p_values, [limit = std::log(level)](double log_p) { return log_p <= limit; });
    const DiscreteTails tails =
        binomial_tails(static_cast<double>(log_p_values.size()), level, static_cast<double>(count));
    least = std::min(least, tails.inclusive().log_upper);
  }
  return log_bonferroni(least, levels);
}

Uniformity check_uniformity(std::vector<Tails> sample) {
  const auto n = static_cast<double>(sample.size());
  double sum = 0;
  double squares = 0;
  std::vector<double> lower;
  std::vector<double> upper;
  for (const Tails& tails : sample) {
    const double z = normal_score(tails);
    sum += z;
    squares += z * z;
    lower.push_back(tails.log_lower);
    upper.push_back(tails.log_upper);
  }
  const auto checks = {normal_tails(sum / std::sqrt(n)).log_two_sided(),
                       chi_square_tails(n, squares).log_two_sided(), log_excess_of_small(lower),
                       log_excess_of_small(upper),
                       second_stage(std::move(sample)).distance_tails.log_upper};
  return {std::sqrt(squares / n),
          log_bonferroni(std::min(checks), static_cast<double>(checks.size()))};
}

}  // namespace assay::stats
