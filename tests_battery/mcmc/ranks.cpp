#include "tests_battery/mcmc/ranks.hpp"

#include <fmt/format.h>

#include <numeric>

#include "src/stats/multinomial.hpp"
#include "src/support/text.hpp"
#include "tests_battery/mcmc/plots.hpp"

namespace assay::mcmc {
namespace {

double mean_count(const RankCounts& ranks) {
  return static_cast<double>(std::reduce(ranks.counts.begin(), ranks.counts.end())) /
         static_cast<double>(ranks.counts.size());
}

// Picking one feature by this and testing it alone is no less safe than testing them all.
const RankCounts& least_uniform(const std::vector<RankCounts>& ranks) {
  return *std::ranges::max_element(ranks, {}, [](const RankCounts& one) {
    double squares = 0;
    for (const std::uint64_t count : one.counts) {
      squares += static_cast<double>(count) * static_cast<double>(count);
    }
    return squares;
  });
}

}  // namespace

void Ranking::start(Point state) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    values_[i] = features_.steady(i, walker_, state);
    places_[i] = {};
  }
}

void Ranking::compare(Point other) {
  for (std::size_t i = 0; i < values_.size(); ++i) {
    const double value = features_.steady(i, walker_, other);
    places_[i].below += value < values_[i] ? 1 : 0;
    places_[i].level += value == values_[i] ? 1 : 0;
  }
}

std::uint8_t Ranking::rank(std::size_t feature, stats::Noise& noise) const {
  const Place& place = places_[feature];
  return static_cast<std::uint8_t>(place.below + noise.bits() % (place.level + 1));
}

std::vector<RankCounts> empty_ranks(const Features& features, const RankLayout& layout) {
  std::vector<RankCounts> ranks;
  ranks.reserve(features.size());
  for (std::size_t i = 0; i < features.size(); ++i) {
    ranks.push_back({features.name(i), std::vector<std::uint64_t>(layout.others + 1)});
  }
  return ranks;
}

Outcome look_at_ranks(const judge::Test& test, const std::vector<RankCounts>& ranks, double sigmas,
                      stats::Noise noise) {
  const RankCounts& worst = least_uniform(ranks);
  const std::size_t size = worst.counts.size();
  const double mean = mean_count(worst);
  if (mean == 0) {
    return test.outcome("uniform ranks", 0, 0, "no chain could be ranked");
  }
  const stats::Fit fit =
      stats::exact_fit(worst.counts, std::vector(size, 1 / static_cast<double>(size)), noise);
  const auto farthest = std::ranges::max_element(worst.counts, {}, [mean](std::uint64_t count) {
    return std::abs(static_cast<double>(count) - mean);
  });
  Outcome outcome = test.outcome(
      "uniform ranks", fit.pearson,
      stats::log_bonferroni(fit.tails.log_upper, static_cast<double>(ranks.size())),
      fmt::format("the exact draw had rank {} of {} in {} for {} chains, against {:.0f} expected",
                  farthest - worst.counts.begin() + 1, size, worst.name, grouped(*farthest), mean));
  outcome.sensitivity =
      fmt::format("one rank {:.2g}% too common", 100 * (sigmas + 2) / std::sqrt(mean));
  return outcome;
}

void plot_ranks(const judge::Test& test, const std::vector<RankCounts>& ranks,
                std::string_view title, std::string caption, Result& result) {
  const RankCounts& worst = least_uniform(ranks);
  const double mean = mean_count(worst);
  const double reach = 3 * std::sqrt(mean);
  Series bars{.name = "seen", .shape = Series::Shape::bars, .x = {0.5}};
  for (const std::uint64_t count : worst.counts) {
    bars.x.push_back(bars.x.back() + 1);
    bars.y.push_back(static_cast<double>(count));
  }
  const Series band{.name = "chance (3 sd)",
                    .shape = Series::Shape::band,
                    .role = Series::Role::chance,
                    .x = {0.5, bars.x.back()},
                    .y = std::vector(2, std::max(0.0, mean - reach)),
                    .upper = std::vector(2, mean + reach)};
  Plot plot{std::string(title),
            std::move(caption),
            {fmt::format("rank in {}", worst.name)},
            {"count"},
            {band, bars}};
  if (test.failed_in(result)) {
    plot.series.push_back(take_faults(plot.series.back(), "outside the band", [&](std::size_t i) {
      return std::abs(bars.y[i] - mean) > reach;
    }));
  }
  add_test_plot(result, test, std::move(plot));
}

}  // namespace assay::mcmc
