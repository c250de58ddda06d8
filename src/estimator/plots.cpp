#include "src/estimator/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace assay::estimator {

Plot convergence_plot(const Quantity& quantity, const std::vector<Rung>& rungs,
                      std::optional<double> plain_variance) {
  Series real{.name = "real error", .shape = Series::Shape::points};
  Series stated{.name = "stated error", .role = Series::Role::expected};
  Series plain{.name = "plain Monte Carlo", .role = Series::Role::chance};
  for (const Rung& rung : rungs) {
    real.x.push_back(rung.size);
    real.y.push_back(rung.real);
    stated.y.push_back(rung.stated);
    plain.y.push_back(std::sqrt(plain_variance.value_or(0) / rung.size));
  }
  stated.x = plain.x = real.x;
  Plot plot{.title = quantity.named("Error against size"),
            .caption =
                "The real error is the root mean square distance from the truth. It should "
                "follow the stated error; a bias makes it level off.",
            .x = {"N, the size of a replication", true},
            .y = {"error", true},
            .series = {stated, real}};
  if (plain_variance) {
    plot.series.insert(plot.series.begin(), plain);
  }
  return plot;
}

Plot pooling_plot(const Quantity& quantity) {
  const Replications& rows = quantity.rows;
  const double stated = root_mean_square(rows.errors);
  std::vector<Rung> rungs;
  for (std::size_t pooled = 1; pooled == 1 || 8 * pooled <= rows.size(); pooled *= 2) {
    const auto size = static_cast<double>(pooled);
    std::vector<double> misses(rows.size() / pooled);
    for (std::size_t row = 0; row < misses.size() * pooled; ++row) {
      misses[row / pooled] += (rows.estimates[row] - quantity.claim.truth) / size;
    }
    rungs.push_back({size, static_cast<double>(misses.size()), root_mean_square(misses),
                     stated / std::sqrt(size)});
  }
  Plot plot = convergence_plot(quantity, rungs, std::nullopt);
  plot.x.label = "N, in replications averaged";
  return plot;
}

Plot interval_plot(const Quantity& quantity, const Profile& profile) {
  const double truth = quantity.claim.truth;
  const double slack = profile.rounding + quantity.claim.truth_error;
  const std::size_t shown = std::min<std::size_t>(100, quantity.rows.size());
  Series holding{.name = "holds the truth", .shape = Series::Shape::intervals};
  Series missing{
      .name = "misses it", .shape = Series::Shape::intervals, .role = Series::Role::flagged};
  for (std::size_t row = 0; row < shown; ++row) {
    const auto [low, high] = interval_of(quantity.rows, row, profile);
    Series& series = low - slack <= truth && truth <= high + slack ? holding : missing;
    series.x.push_back(static_cast<double>(row + 1));
    series.y.push_back(low);
    series.upper.push_back(high);
  }
  return {.title = quantity.named("Intervals against the truth"),
          .caption = fmt::format("The first {} intervals, of which {} miss. At a level of {:g}%, "
                                 "about {:.2g} should, on either side alike.",
                                 shown, missing.x.size(), 100 * quantity.claim.level,
                                 static_cast<double>(shown) * (1 - quantity.claim.level)),
          .x = {"replication"},
          .y = {"estimate"},
          .series = {holding,
                     missing,
                     {.name = "truth",
                      .role = Series::Role::expected,
                      .x = {1, static_cast<double>(shown)},
                      .y = {truth, truth}}}};
}

}  // namespace assay::estimator
