// The first four moments of the normal scores.
#include <fmt/format.h>

#include "src/stats/continuous.hpp"
#include "src/support/normal.hpp"
#include "tests_battery/uniforms/parts.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::uniforms {

const judge::Test moments_test{
    "moments", "The mean, spread, skewness or kurtosis of the normal scores is wrong.",
    "The means of the first four Hermite polynomials of the normal scores. Scores have all moments "
    "even where the law has none. Small p-values are Chernoff's bound."};

namespace {

// The integral of He_k φ is -He_(k-1) φ.
std::array<std::vector<double>, 4> make_bin_scores() {
  std::array<std::vector<double>, 4> scores;
  std::array<double, 4> before{};
  for (std::size_t edge = 1; edge <= bins; ++edge) {
    std::array<double, 4> after{};
    if (edge < bins) {
      const double z =
          stats::normal_score(stats::Tails::from_lower(std::log(static_cast<double>(edge) / bins)));
      const double density = normal_density(z);
      after = {density, z * density / std::sqrt(2.0), (z * z - 1) * density / std::sqrt(6.0),
               z * (z * z - 3) * density / std::sqrt(24.0)};
    }
    for (std::size_t k = 0; k < 4; ++k) {
      scores[k].push_back((before[k] - after[k]) * bins);
    }
    before = after;
  }
  return scores;
}

// The greatest t mean - log E exp(t g) that a guarded Newton's method finds. Any t gives a bound.
double chernoff_rate(std::span<const double> scores, double mean) {
  const double sign = mean > 0 ? 1 : -1;
  const double top = mean > 0 ? std::ranges::max(scores) : -std::ranges::min(scores);
  const double target = std::abs(mean);
  double low = 0;
  double high = 1e4;
  double best = 0;
  double t = std::min(target, 1.0);
  for (int step = 0; step < 30; ++step) {
    std::array<double, 3> sums{};
    for (const double score : scores) {
      const double weight = std::exp(t * (sign * score - top));
      sums = {sums[0] + weight, sums[1] + weight * sign * score, sums[2] + weight * score * score};
    }
    best = std::max(best, t * (target - top) - std::log(sums[0] / bins));
    const double tilted = sums[1] / sums[0];
    if (std::abs(tilted - target) < 0.01 * target) {
      break;
    }
    (tilted < target ? low : high) = t;
    const double next = t + (target - tilted) / (sums[2] / sums[0] - tilted * tilted);
    t = next > low && next < std::min(high, 4 * t) ? next : std::min((low + high) / 2, 4 * t);
  }
  return best;
}

}  // namespace

std::span<const double> bin_scores(int order) {
  static const std::array<std::vector<double>, 4> scores = make_bin_scores();
  return scores.at(static_cast<std::size_t>(order - 1));
}

void look_at_moments(const Histogram& histogram, Look& look) {
  constexpr std::array<std::string_view, 4> names{"mean", "variance", "skewness",
                                                  "excess kurtosis"};
  // The moments are about the law's centre and spread, so one that is wrong moves the higher ones.
  std::string lowest_fault;
  for (int order = 1; order <= 4; ++order) {
    const std::span<const double> scores = bin_scores(order);
    double sum = 0;
    double squares = 0;
    double variation = 0;
    for (std::size_t bin = 0; bin < bins; ++bin) {
      sum += static_cast<double>(histogram[bin]) * scores[bin];
      squares += scores[bin] * scores[bin];
      variation += bin > 0 ? std::abs(scores[bin] - scores[bin - 1]) : 0;
    }
    const double mean = sum / look.count;
    const double allowed = look.blur * variation;
    const double excess = std::max(0.0, std::abs(mean) - allowed);
    const double error = std::sqrt(squares / bins / look.count);
    const double log_p = excess < normal_reach * error
                             ? stats::normal_tails(excess / error).log_upper
                             : -look.count * chernoff_rate(scores, std::copysign(excess, mean));
    const double moment = mean * std::sqrt(std::tgamma(order + 1)) + (order == 2 ? 1 : 0);
    const std::string_view name = names.at(static_cast<std::size_t>(order - 1));
    const std::string finding = fmt::format(
        "the normal scores of the {} have {} {:.4g}, expected {} ± {:.2g}", look.settings.unit,
        name, moment, order == 2 ? 1 : 0, error * std::sqrt(std::tgamma(order + 1)));
    Outcome& outcome = look.add(
        moments_test, std::string(name), moment, stats::log_bonferroni(log_p, 2),
        lowest_fault.empty()
            ? finding
            : fmt::format("{}, which also moves their moment of order {}", lowest_fault, order));
    lowest_fault = lowest_fault.empty() && excess > 10 * error ? finding : lowest_fault;
    const double visible = (look.sigmas + 0.4) * error + allowed;
    if (order == 1) {
      outcome.sensitivity = fmt::format("a shift by {:.2g} standard deviations", visible);
    } else if (order == 2) {
      outcome.sensitivity =
          fmt::format("a spread that is off by {:.2g}%", 100 * visible / std::sqrt(2.0));
    }
  }
}

}  // namespace assay::uniforms
