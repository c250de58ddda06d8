#include "src/stats/second_stage.hpp"

#include "src/stats/anderson_darling.hpp"
#include "src/stats/kolmogorov_smirnov.hpp"

namespace assay::stats {

SecondStage second_stage(std::vector<Tails> first_stage) {
  // One first-stage value counts as no rarer than 1e-5. Its law may be approximate further out,
  // and that error must not reach the verdict.
  constexpr double floor = 1e-5;
  const double log_floor = std::log(floor);
  std::ranges::sort(first_stage, {}, [](const Tails& t) { return t.log_lower - t.log_upper; });
  std::vector<double> values;
  values.reserve(first_stage.size());
  for (Tails& tails : first_stage) {
    values.push_back(std::clamp(std::exp(tails.log_lower), floor, 1 - floor));
    tails = {std::max(tails.log_lower, log_floor), std::max(tails.log_upper, log_floor)};
  }
  SecondStage result;
  result.distance = kolmogorov_distance(values);
  result.distance_tails = kolmogorov_tails(values.size(), result.distance);
  if (values.size() < least_second_stage) {  // So few could all sit on atoms of their law.
    result.distance_tails.log_lower = 0;
  }
  result.anderson_darling = anderson_darling_statistic(first_stage);
  result.anderson_darling_log_p =
      anderson_darling_log_upper(values.size(), result.anderson_darling);
  return result;
}

}  // namespace assay::stats
