#include "src/subjects/estimator/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace assay::estimator {
namespace {

// The root of a chi-square over its degrees, this many standard deviations out, by Wilson and
// Hilferty's cube root.
double chance_factor(double degrees, double sigmas) {
  const double variance = 2 / (9 * degrees);
  return std::pow(std::max(0.0, 1 - variance + sigmas * std::sqrt(variance)), 1.5);
}

// A logarithmic axis shows no zero, so the caption names only what is drawn.
std::string convergence_caption(bool real, bool stated) {
  if (!real) {
    return "Every estimate equals the truth, so there is no real error to draw.";
  }
  return std::string("The real error is the root mean square distance from the truth. ") +
         (stated
              ? "If the stated error is right, it stays within the band; a bias makes it level off."
              : "The estimator states an error of zero at every size.");
}

}  // namespace

// Tails heavier than the normal's leave fewer degrees of freedom.
Rung rung_of(double size, std::span<const double> estimates, double truth, double stated) {
  const auto count = static_cast<double>(estimates.size());
  const double real = root_mean_square(estimates, truth);
  double kurtosis = 0;
  for (const double estimate : estimates) {
    kurtosis += std::pow((estimate - truth) / real, 4) / count;
  }
  return {size, count, real, stated, 2 * count / std::fmax(2, kurtosis - 1)};
}

Plot convergence_plot(const Quantity& quantity, const std::vector<Rung>& rungs,
                      std::optional<double> plain_variance) {
  Series real{.name = "real error", .shape = Series::Shape::points};
  Series stated{.name = "stated error", .role = Series::Role::expected};
  Series plain{.name = "plain Monte Carlo", .role = Series::Role::chance};
  Series band{.name = "chance (3 sd)",
              .shape = rungs.size() > 1 ? Series::Shape::band : Series::Shape::intervals,
              .role = Series::Role::chance};
  for (const Rung& rung : rungs) {
    real.x.push_back(rung.size);
    real.y.push_back(rung.real);
    stated.y.push_back(rung.stated);
    plain.y.push_back(std::sqrt(plain_variance.value_or(0) / rung.size));
    band.y.push_back(rung.stated * chance_factor(rung.degrees, -3));
    band.upper.push_back(rung.stated * chance_factor(rung.degrees, 3));
  }
  stated.x = plain.x = band.x = real.x;
  const auto drawn = [](const Series& series) {
    return std::ranges::any_of(series.y, [](double y) { return y > 0; });
  };
  Plot plot{.title = quantity.named("Error against size"),
            .caption = convergence_caption(drawn(real), drawn(stated)),
            .x = Axis{"N, the size of a replication", true},
            .y = Axis{"error", true}};
  if (plain_variance) {
    plot.series.push_back(std::move(plain));
  }
  if (drawn(stated)) {
    plot.series.push_back(std::move(band));
    plot.series.push_back(std::move(stated));
  }
  plot.series.push_back(std::move(real));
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
    rungs.push_back(rung_of(size, misses, 0, stated / std::sqrt(size)));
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
