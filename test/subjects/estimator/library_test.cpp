// The methods against exact facts.
#include <numeric>

#include "assay/estimators/bootstrap.hpp"
#include "assay/estimators/gradients.hpp"
#include "assay/estimators/importance.hpp"
#include "assay/estimators/monte_carlo.hpp"
#include "test/subjects/estimator/common.hpp"

namespace assay::testing::estimates {
namespace {

using namespace estimators;

double first(Point u) { return u[0]; }

double average(Point data) {
  return std::accumulate(data.begin(), data.end(), 0.0) / static_cast<double>(data.size());
}

// Quantiles are SciPy's.
TEST_CASE("intervals have their exact multipliers") {
  const Estimate unit{.value = 0, .error = 1, .degrees = 4};
  CHECK(near(normal_interval(unit).high, 1.959963984540054, 1e-12));
  CHECK(near(student_interval(unit).high, 2.7764451051977987, 1e-9));
  CHECK(near(student_interval(unit, 0.99).low, -4.604094871415897, 1e-9));
  CHECK(near(chebyshev_interval(unit, 0.96).high, 5, 1e-12));
  // 2 × 0.4748 × third / 100 raises the level from 0.95 to 0.99.
  CHECK(near(berry_esseen_interval(unit, 10'000, 2 / 0.4748).high, 2.5758293035489004, 1e-9));
  CHECK(near(berry_esseen_interval(unit, 10, 2).high, std::sqrt(20.0), 1e-12));
  const Estimate mean = mean_of(std::vector{1e9 + 1, 1e9 + 2, 1e9 + 6});
  CHECK(mean.value == 1e9 + 3);
  CHECK(near(mean.error, std::sqrt(7.0 / 3), 1e-12));
}

TEST_CASE("fixed-width stopping takes the size that the width needs") {
  Generator engine("xoshiro256pp");
  const double needed = std::pow(1.959964 / 0.002, 2) / 12;
  const Estimate planned = fixed_width({1, first}, {.half_width = 0.002, .pilot = 5000}, engine);
  CHECK(near(static_cast<double>(planned.evaluations), needed + 5000, 0.06));
  const Estimate stopped =
      fixed_width({1, first}, {.half_width = 0.002, .sequential = true}, engine);
  CHECK(near(static_cast<double>(stopped.evaluations), needed, 0.02));
  CHECK(near(1.959964 * stopped.error, 0.002, 1e-4));
  CHECK(fixed_width({1, first}, {.half_width = 1e-9, .sequential = true, .most = 500}, engine)
            .evaluations == 500);
}

TEST_CASE("the delta method carries the covariance of the means") {
  Generator engine("xoshiro256pp");
  // The ratio of the means of U² and U is 2/3, and its influence 2U² - 4U/3 has variance 8/135.
  const FunctionOfMeans ratio{1, 2,
                              [](Point u, std::span<double> values) {
                                values[0] = u[0] * u[0];
                                values[1] = u[0];
                              },
                              [](Point means) { return means[0] / means[1]; }};
  const Estimate estimate = delta_method(ratio, 90'000, engine);
  CHECK(agrees(estimate, 2.0 / 3));
  CHECK(near(estimate.error * 300, std::sqrt(8.0 / 135), 0.02));
}

TEST_CASE("several controls remove their whole span, and a repeated one does no harm") {
  Generator engine("xoshiro256pp");
  const Integral sum{3, [](Point u) { return 5 * u[0] - 3 * u[1] + u[2]; }};
  const std::vector<Control> controls{{first, 0.5},
                                      {[](Point u) { return 2 * u[0]; }, 1},
                                      {[](Point u) { return u[0] + u[1]; }, 1}};
  for (const std::size_t pilot : {0U, 1000U}) {
    const Estimate estimate = control_variates(sum, controls, 40'000, pilot, engine);
    CHECK(agrees(estimate, 1.5));
    CHECK(near(estimate.error * 200, std::sqrt(1.0 / 12), 0.02));
  }
}

TEST_CASE("strata have the variance of their allocation") {
  Generator engine("xoshiro256pp");
  // The standard deviations of the two strata are 1 and 9, over sqrt(12).
  const Integral uneven{2, [](Point u) { return u[0] < 0.5 ? u[1] : 9 * u[1]; }};
  const Estimate equal = stratified(uneven, {.slices = {2}}, 40'000, engine);
  const Estimate optimal = stratified(uneven, {.slices = {2}, .pilot = 2000}, 40'000, engine);
  CHECK(agrees(equal, 2.5));
  CHECK(agrees(optimal, 2.5));
  CHECK(near(equal.error * 200, std::sqrt(41.0 / 12), 0.02));
  CHECK(near(optimal.error * 200, 5 / std::sqrt(12.0), 0.02));
}

TEST_CASE("a Latin hypercube has one point in each slab of each axis") {
  Generator engine("xoshiro256pp");
  std::vector<int> seen(2 * 3 * 50);
  std::size_t calls = 0;
  const auto record = [&](Point u) {
    for (std::size_t axis = 0; axis < 3; ++axis) {
      ++seen[(calls / 50 * 3 + axis) * 50 + static_cast<std::size_t>(u[axis] * 50)];
    }
    return static_cast<double>(calls++);
  };
  CHECK(latin_hypercube({3, record}, 100, 2, engine).degrees == 1);
  CHECK(std::ranges::count(seen, 1) == 300);
}

TEST_CASE("a tilt stays in its family, and its weights undo it") {
  Generator engine("xoshiro256pp");
  const WeightedSampler slower = tilted({gamma_family(3), {2}, first}, -1);
  RandomBits bits(engine);
  CHECK(agrees(mean_of_draws(20'000, [&] { return slower(bits).value; }), 3));
  const Estimate estimate = importance(slower, 20'000, engine);
  CHECK(agrees(estimate, 1.5));
  CHECK(agrees(mean_of(estimate.weights), 1));
  CHECK_THAT(error_of([] { tilted({gamma_family(3), {2}, first}, -2); }),
             has("outside its family"));
}

TEST_CASE("self-normalised weights need no constant, however large") {
  Generator engine("xoshiro256pp");
  const WeightedSampler wide = [](RandomBits& bits) {
    const double z = standard_normal(bits);
    return Weighted{4 * z * z, 5000 - 1.5 * z * z};
  };
  CHECK(agrees(self_normalised(wide, 20'000, engine), 1));
  CHECK(agrees(importance_resampling(wide, 20'000, 2000, engine), 1));
}

TEST_CASE("resampling follows the weights, and never takes a weight of zero") {
  Generator engine("xoshiro256pp");
  const std::vector<std::size_t> indices =
      resample(std::vector{0.0, 1.0, 0.0, 3.0, 0.0}, 40'000, engine);
  const auto ones = std::ranges::count(indices, 1U);
  CHECK(near(static_cast<double>(ones), 10'000, 0.045));
  CHECK(ones + std::ranges::count(indices, 3U) == 40'000);
  CHECK_THAT(error_of([&] { resample(std::vector{0.0}, 1, engine); }), has("must be positive"));
}

TEST_CASE("a chain with its odds swapped finds the gambler's chance") {
  Generator engine("xoshiro256pp");
  StoppedProcess walk{.start = {1},
                      .step =
                          [](std::span<double> place, RandomBits& bits) {
                            const bool up = bits.uniform() < 2.0 / 3;
                            place[0] += up ? 1 : -1;
                            return std::log(up ? 0.5 : 2.0);
                          },
                      .stopped = [](Point place) { return place[0] == 0 || place[0] == 30; },
                      .payoff = [](Point place) { return place[0] / 30; }};
  CHECK(agrees(importance(along_paths(walk), 4000, engine), 1 / (0x1p30 - 1)));
  walk.most_steps = 5;
  CHECK_THAT(error_of([&] { importance(along_paths(walk), 100, engine); }), has("after 5 steps"));
}

TEST_CASE("the bootstrap has its exact variances and percentiles") {
  Generator engine("xoshiro256pp");
  const std::vector<double> data{1, 2, 4, 8, 10};
  const Resampling many{.resamples = 39'999};
  CHECK(near(percentile_bootstrap(data, average, many, engine).error, std::sqrt(60.0) / 5, 0.02));
  // The resampled median is 1 with probability 0.05792, and at most 2 with 0.31744.
  const auto median = [](Point sample) {
    std::vector<double> sorted(sample.begin(), sample.end());
    std::ranges::sort(sorted);
    return sorted[2];
  };
  const auto ends = [&](double level) {
    return percentile_bootstrap(data, median, {9999, level}, engine).interval.value_or(Interval{});
  };
  CHECK(ends(0.92).low == 1);
  CHECK(ends(0.85).low == 2);
  CHECK(ends(0.85).high == 8);
  // The residuals are 0, 0, 1, 4 and 5, with a variance of 4.4.
  const std::vector<double> fitted{1, 2, 3, 4, 5};
  CHECK(near(residual_bootstrap(data, fitted, average, many, engine).error, std::sqrt(4.4 / 5),
             0.02));
  const auto uniforms = [](std::span<double> sample, RandomBits& bits) {
    std::ranges::generate(sample, [&] { return bits.uniform(); });
  };
  CHECK(near(
      parametric_bootstrap(data, first, uniforms, many, engine).interval.value_or(Interval{}).high,
      0.975, 0.005));
}

TEST_CASE("the studentised interval leans towards a long tail") {
  Generator engine("xoshiro256pp");
  const std::vector<double> data{0.1, 0.2, 0.2, 0.4, 0.5, 0.7, 1.1, 1.6, 2.4, 6};
  const Estimate estimate = studentised_bootstrap(data, mean_of, {}, engine);
  const Interval interval = estimate.interval.value_or(Interval{});
  CHECK(interval.high - estimate.value > 2 * (estimate.value - interval.low));
}

TEST_CASE("each scheme of blocks has the variance of its blocks' means") {
  Generator engine("xoshiro256pp");
  const std::vector<double> series{0, 0, 0, 4};
  const auto variance = [&](Blocks::Scheme scheme) {
    return std::pow(block_bootstrap(series, average, {2, scheme}, {39'999}, engine).error, 2);
  };
  CHECK(near(variance(Blocks::Scheme::disjoint), 0.5, 0.04));
  CHECK(near(variance(Blocks::Scheme::moving), 4.0 / 9, 0.04));
  CHECK(near(variance(Blocks::Scheme::circular), 0.5, 0.04));
  // (c(0) + 2 Σ (1 - k/4) c(k) / 2^k) / 4, with circular covariances of 3 and -1.
  CHECK(near(variance(Blocks::Scheme::stationary), 31.0 / 64, 0.04));
}

TEST_CASE("finite differences have their exact bias, and gain from common numbers") {
  Generator engine("xoshiro256pp");
  const Response cube{1, {1}, [](Point theta, Point u) { return std::pow(theta[0], 3) + u[0]; }};
  const auto slope = [&](const Differences& differences) {
    return finite_difference(cube, differences, 10'000, engine)[0];
  };
  CHECK(near(slope({.step = 0.1}).value, 3.01, 1e-12));
  CHECK(near(slope({.step = 0.1, .central = false}).value, 3.31, 1e-12));
  CHECK(near(slope({.step = 0.1, .common_numbers = false}).error, std::sqrt(1.0 / 6) / 20, 0.03));
}

TEST_CASE("methods refuse arguments that they cannot use") {
  Generator engine("xoshiro256pp");
  const Integral line{1, first};
  const std::vector<double> data{1, 2, 3};
  CHECK_THAT(error_of([&] { plain(line, 1, engine); }), has("at least 2, not 1"));
  CHECK_THAT(error_of([&] { stratified(line, {{10}}, 19, engine); }), has("two draws"));
  CHECK_THAT(error_of([&] { stratified(line, {{2, 2}}, 19, engine); }), has("only 1"));
  CHECK_THAT(error_of([&] { fixed_width(line, {}, engine); }), has("must be positive"));
  CHECK_THAT(error_of([&] { normal_interval({}, 95); }), has("such as 0.95"));
  CHECK_THAT(error_of([&] { percentile_bootstrap(data, average, {20}, engine); }),
             has("at least 39"));
  CHECK_THAT(error_of([&] { block_bootstrap(data, average, {2}, {}, engine); }), has("two blocks"));
  CHECK_THAT(error_of([&] { randomly_shifted(line, sobol(4, 2), 2, engine); }),
             has("2 dimensions"));
}

}  // namespace
}  // namespace assay::testing::estimates
