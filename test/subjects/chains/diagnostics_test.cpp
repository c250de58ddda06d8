#include "tests_battery/chains/diagnostics.hpp"

#include <cmath>
#include <limits>

#include "test/helpers.hpp"
#include "tests_battery/chains/autocovariance.hpp"
#include "tests_battery/chains/plots.hpp"
#include "tests_battery/chains/ranks.hpp"

namespace assay::chains {
namespace {

constexpr double none = std::numeric_limits<double>::quiet_NaN();

// An autoregression on the minimal standard generator, which R can repeat exactly.
struct Recipe {
  std::size_t chains;
  std::size_t length;
  double phi;
  double grid;
  double apart;

  [[nodiscard]] std::vector<double> values() const {
    std::vector<double> made(chains * length);
    std::uint64_t state = 1;
    double x = 0;
    for (std::size_t i = 0; i < made.size(); ++i) {
      state = state * 48271 % 2147483647;
      x = phi * x + (static_cast<double>(state) / 2147483647 - 0.5);
      const std::size_t chain = i / length;
      made[i] = (grid > 0 ? std::floor(x / grid) : x) + apart * static_cast<double>(chain);
    }
    return made;
  }
};

bool agrees(double value, double expected) {
  return std::isnan(expected) ? std::isnan(value) : std::abs(value / expected - 1) < 1e-7;
}

// The first six figures are from posterior 1.4.0, the others from their formulas and R's acf.
TEST_CASE("the diagnostics of chains equal R's") {
  struct Row {
    std::string name;
    Recipe recipe;
    std::array<double, 9> expected;
  };
  const std::vector<Row> rows{
      {"plain",
       {4, 1000, 0.5, 0, 0},
       {0.0115121559, 0.329103625, 1.00415278, 1316.32954, 2123.71682, 0.00894814332, 1.00234081,
        1415.17063, 1331.57884}},
      {"odd length",
       {3, 333, 0.8, 0, 0},
       {0.00666389248, 0.485059908, 1.01423569, 102.5062, 290.677928, 0.0481678365, 1.00511472,
        132.055321, 94.7796416}},
      {"ties",
       {4, 500, 0.7, 0.5, 0},
       {-0.5125, 0.853350956, 1.00648082, 372.054577, 740.857501, 0.0441664819, 1.00112942,
        473.346346, 381.595782}},
      {"antithetic",
       {2, 400, -0.9, 0, 0},
       {-0.00110572316, 0.640298366, 1.00171005, 2322.47199, 244.267159, 0.0132863947, 0.99875081,
        2322.47199, 2322.47199}},
      {"slow",
       {2, 6000, 0.9995, 0, 0},
       {0.547095998, 9.1997592, 1.51993169, 3.73144975, 22.4492208, 4.94060516, 1.39208753,
        155.397918, 5.64270105}},
      {"apart",
       {4, 3001, 0.3, 0, 1},
       {1.50046846, 1.15698424, 2.79972379, 4.61709137, 27.8190651, 0.559670952, 4.37430098,
        236.88872, 4.29399518}},
      {"one chain",
       {1, 200, 0.6, 0, 0},
       {0.0154420181, 0.367201561, 1.00794936, 36.0447853, 95.1854626, 0.0608939523, none,
        39.8248835, 31.5650409}},
      {"short",
       {4, 13, 0.2, 0, 0},
       {0.0569498852, 0.303792334, 1.12132494, 28.9746017, 30.3314917, 0.0571501157, 1.16377728,
        34.1209507, 15.4144906}},
      {"very short",
       {2, 7, 0.2, 0, 0},
       {-0.0328829586, 0.323263607, 1.06147338, 6, 6, 0.131971815, 0.926922167, 10.6396609,
        9.74979289}},
      {"too short",
       {2, 4, 0, 0, 0},
       {-0.043918938, 0.357826352, 1.33231925, none, none, none, 0.89584793, 5.68171116,
        7.2247199}},
  };
  for (const Row& row : rows) {
    const Diagnostic seen = diagnose("x", {row.recipe.values(), row.recipe.chains});
    const std::array figures{seen.mean,     seen.sd,        seen.rhat,         seen.ess_bulk,
                             seen.ess_tail, seen.mcse_mean, seen.gelman_rubin, seen.ess_batch_means,
                             seen.ess_geyer};
    for (std::size_t i = 0; i < figures.size(); ++i) {
      CAPTURE(row.name, i, figures[i], row.expected[i]);
      CHECK(agrees(figures[i], row.expected[i]));
    }
  }
}

TEST_CASE("constant and non-finite parameters have only the diagnostics that are defined") {
  std::vector<double> values = Recipe{4, 1000, 0.5, 0, 0}.values();
  values[5] = HUGE_VAL;
  const Diagnostic infinite = diagnose("x", {values, 4});
  CHECK(agrees(infinite.rhat, 1.00405959));
  CHECK(agrees(infinite.ess_bulk, 1322.67803));
  CHECK(std::isnan(infinite.ess_tail));
  CHECK(std::isnan(infinite.mcse_mean));
  values[5] = none;
  CHECK(std::isnan(diagnose("x", {values, 4}).rhat));
  CHECK_FALSE(diagnose("x", {values, 4}).constant);

  const Diagnostic constant = diagnose("x", {std::vector<double>(40, 0.1), 4});
  CHECK(constant.constant);
  CHECK(constant.mean == 0.1);
  CHECK(constant.sd == 0);
  CHECK(std::isnan(constant.rhat));
  CHECK(std::isnan(diagnose("x", {std::vector<double>{1, 2}, 2}).ess_bulk));
}

TEST_CASE("the diagnostics of chains do not depend on their scale") {
  const std::vector<double> values = Recipe{2, 300, 0.5, 0, 0}.values();
  const Diagnostic plain = diagnose("x", {values, 2});
  for (const double scale : {1e-200, 1e200}) {
    std::vector<double> scaled = values;
    std::ranges::transform(values, scaled.begin(), [scale](double x) { return x * scale; });
    const Diagnostic seen = diagnose("x", {scaled, 2});
    CHECK(agrees(seen.mcse_mean, plain.mcse_mean * scale));
    CHECK(agrees(seen.ess_tail, plain.ess_tail));
    CHECK(agrees(seen.ess_geyer, plain.ess_geyer));
  }
}

TEST_CASE("autocovariances by vectors and by the FFT equal plain sums") {
  for (const std::size_t length : {5U, 33U, 70U, 2500U}) {
    const std::vector<double> values = Recipe{2, length, 0.9, 0, 0}.values();
    Autocovariance covariance({values, 2});
    double worst = 0;
    for (std::size_t lag = 0; lag <= length; ++lag) {
      double sum = 0;
      for (std::size_t t = 0; t + lag < length; ++t) {
        sum += values[t] * values[t + lag] + values[length + t] * values[length + t + lag];
      }
      worst = std::max(worst, std::abs(covariance.at(lag) - sum / static_cast<double>(2 * length)));
    }
    CHECK(worst < 1e-13);
  }
}

TEST_CASE("ranks tell apart values that differ only in their last bits") {
  std::vector<double> values = Recipe{1, 1000, 0, 0.01, 0}.values();
  std::ranges::transform(values, values.begin(), [](double x) { return 0x1p52 + 100 + x; });
  values.insert(values.end(), {0.0, -0.0, -HUGE_VAL, -3});
  const Sorted sorted = sort_with_places(values);
  std::vector<double> by_place(values.size(), none);
  for (std::size_t i = 0; i < values.size(); ++i) {
    by_place[sorted.places[i]] = sorted.values[i];
  }
  CHECK(std::ranges::is_sorted(sorted.values));
  CHECK(by_place == values);
}

TEST_CASE("plots of chains are bounded, and keep the extremes") {
  std::vector<double> values = Recipe{20, 5001, 0.9, 0.5, 0}.values();
  values[1234] = 99;
  const std::vector<Plot> plots = chain_plots("x", {values, 20});
  REQUIRE(plots.size() == 3);
  for (const Plot& plot : plots) {
    std::size_t points = 0;
    for (const Series& series : plot.series) {
      CHECK(series.x.size() == series.y.size());
      points += series.x.size();
    }
    CHECK(points <= 4000);
  }
  CHECK(std::ranges::max(plots[0].series[0].y) == 99);
  // Ties are spread out, so chains that agree are level.
  CHECK(std::ranges::max(plots[1].series[1].y) < 1.3);
  CHECK(std::ranges::min(plots[1].series[1].y) > 0.7);
  CHECK(plots[1].series[0].role == Series::Role::chance);
  CHECK(std::ranges::max(plots[1].series[1].y) < plots[1].series[0].upper[0]);
  CHECK(plots[2].series[1].y[0] == 1);
  CHECK(chain_plots("x", {std::vector<double>(100, 1), 2}).size() == 1);
}

}  // namespace
}  // namespace assay::chains
