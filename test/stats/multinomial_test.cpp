#include "src/stats/multinomial.hpp"

#include <random>

#include "src/stats/continuous.hpp"
#include "src/stats/overlapping.hpp"
#include "src/stats/uniformity.hpp"
#include "test/catch.hpp"
#include "test/plain.hpp"

namespace assay::stats {
namespace {

using Counts = std::vector<std::uint64_t>;

void draw_counts(Counts& counts, const std::vector<double>& chances, std::uint64_t n,
                 std::mt19937_64& engine) {
  double rest = 1;
  for (std::size_t i = 0; i < counts.size(); ++i) {
    counts[i] = i + 1 == counts.size()
                    ? n
                    : std::binomial_distribution<std::uint64_t>(n, chances[i] / rest)(engine);
    n -= counts[i];
    rest -= chances[i];
  }
}

}  // namespace

TEST_CASE("the exact fit is uniform over every outcome of a tiny sample, far tail included") {
  const std::vector<double> law{0.6, 0.3, 0.1};
  constexpr std::uint64_t n = 14;
  constexpr int repeats = 400;
  std::vector<std::pair<Tails, double>> outcomes;
  Noise noise(1);
  for (std::uint64_t a = 0; a <= n; ++a) {
    for (std::uint64_t b = 0; a + b <= n; ++b) {
      const Counts counts{a, b, n - a - b};
      double log_mass = std::lgamma(n + 1);
      for (std::size_t i = 0; i < 3; ++i) {
        const auto count = static_cast<double>(counts[i]);
        log_mass += count * std::log(law[i]) - std::lgamma(count + 1);
      }
      for (int i = 0; i < repeats; ++i) {
        outcomes.emplace_back(exact_fit(counts, law, noise).tails, std::exp(log_mass) / repeats);
      }
    }
  }
  // The sampled noise cannot reach its own far tails, so the deepest level is checked one way.
  for (const double level : {0.5, 0.1, 1e-2, 1e-9}) {
    double upper = 0;
    for (const auto& [tails, mass] : outcomes) {
      upper += tails.log_upper <= std::log(level) ? mass : 0;
    }
    CHECK(upper <= 1.15 * level);
    CHECK(upper >= (level < 1e-3 ? 0.2 : 0.85) * level);
  }
}

TEST_CASE("Pearson's statistic is reported") {
  Noise noise(1);
  CHECK(exact_fit(Counts{30, 50, 20}, std::vector{0.25, 0.5, 0.25}, noise).pearson == Approx(2));
}

TEST_CASE("the fits of many equal classes hold at their least size") {
  constexpr std::size_t classes = 65;
  std::mt19937_64 engine(1);
  Noise noise(1);
  Counts counts(classes);
  std::vector<Tails> bulk;
  std::vector<double> pooled;
  for (int i = 0; i < 100000; ++i) {
    draw_counts(counts, std::vector(classes, 1.0 / classes), classes * least_mean_count, engine);
    bulk.push_back(bulk_fit(counts, noise).tails);
    pooled.push_back(tail_fit(counts).tails.log_two_sided());
  }
  CHECK(check_uniformity(bulk).log_p > std::log(1e-6));
  CHECK(log_excess_of_small(pooled) > std::log(1e-6));
}

TEST_CASE("the likelihood ratio keeps its far tail, by importance sampling") {
  // The counts come from a Dirichlet-multinomial, whose wider spread makes p = 1e-11 common.
  constexpr std::size_t classes = 65;
  constexpr double n = classes * least_mean_count;
  constexpr double shape = 8;
  constexpr int draws = 40000;
  std::mt19937_64 engine(1);
  std::vector<double> chances(classes);
  Counts counts(classes);
  double probability = 0;
  for (int i = 0; i < draws; ++i) {
    std::ranges::generate(chances, [&] { return std::gamma_distribution(shape)(engine); });
    const double total = std::reduce(chances.begin(), chances.end());
    std::ranges::transform(chances, chances.begin(), [=](double x) { return x / total; });
    draw_counts(counts, chances, classes * least_mean_count, engine);
    double log_ratio =
        -n * std::log(classes) + std::lgamma(n + classes * shape) - std::lgamma(classes * shape);
    for (const std::uint64_t count : counts) {
      log_ratio -= std::lgamma(static_cast<double>(count) + shape) - std::lgamma(shape);
    }
    probability +=
        tail_fit(counts).tails.log_upper <= std::log(1e-11) ? std::exp(log_ratio) / draws : 0;
  }
  CHECK(probability == Approx(1e-11).epsilon(0.3));
}

TEST_CASE("a perfect fit is no rarer than its own probability") {
  const Counts even(65, 1000);
  const double log_mass = std::lgamma(65001) - 65 * std::lgamma(1001) - 65000 * std::log(65);
  CHECK(tail_fit(even).tails.log_lower >= log_mass);
  CHECK(tail_fit(even).tails.log_lower < -100);
}

TEST_CASE("scores of overlapping windows have the exact mean square") {
  // Over all sequences of 7 classes, weighted by their probability, the squares average their
  // count.
  for (const double outer : {1.0 / 3, 0.2}) {
    double mean = 0;
    testing::for_each_tuple(3, 7, [&](const Counts& classes) {
      Counts windows(9);
      double mass = classes[0] == 1 ? 1 - 2 * outer : outer;
      for (std::size_t i = 1; i < classes.size(); ++i) {
        ++windows[3 * classes[i - 1] + classes[i]];
        mass *= classes[i] == 1 ? 1 - 2 * outer : outer;
      }
      mean += mass * trit_dependence(windows, outer).squares;
    });
    CHECK(mean == Approx(6).epsilon(1e-10));
  }
}

// By simulation of rare events, the true tail of 4,096 windows is about 4 times the chi-square's at
// 1e-9, and 25 times at 1e-12.
TEST_CASE("the far tail of overlapping windows is no lighter than the true one") {
  for (std::uint64_t excess = 0; excess < 150; ++excess) {
    Counts windows(128, 32);
    windows[0] += excess;
    const Dependence found = bit_dependence(windows, 1);
    const double plain = found.squares_tails.log_upper;
    const double factor = plain < std::log(1e-12) ? 25 : plain < std::log(1e-9) ? 4 : 1;
    CHECK(found.bounding_tails.log_upper >= plain + std::log(factor) - 1e-9);
    CHECK(found.bounding_tails.log_upper <= plain / 3);
  }
}

TEST_CASE("a Walsh score is the bias of a sum of bits") {
  Counts windows(16, 1000);
  for (std::size_t window = 0; window < 16; ++window) {
    windows[window] += std::popcount(window & 0b1001U) % 2 == 0 ? 200U : 0U;
  }
  const Dependence found = bit_dependence(windows, 1);
  CHECK(found.pattern == 0b1001);
  CHECK(found.score == Approx(1600 / std::sqrt(17600)));
  CHECK(found.degrees == 8);
}

}  // namespace assay::stats
