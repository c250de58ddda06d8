#include "tests_battery/chains/single_draws.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <limits>

#include "src/precision/comparison.hpp"
#include "src/precision/resolution.hpp"
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {

const judge::Test support_test{"support", "A draw is a value that the law rules out.",
                               "Each draw must be finite, lie within the law's range up to its "
                               "rounding, and be whole if the law is on the integers. Exact."};

const judge::Test extremes_test{
    "extremes", "A draw lies farther out than the law allows in so many draws.",
    "2 N times the law's tail beyond the most extreme of N draws, up to its rounding. Exact under "
    "any autocorrelation, once the warm-up is left out."};

namespace {

bool in_support(double x, const laws::Law& law, const precision::Precision& precision) {
  if (std::isinf(x)) {  // A law with mass beyond the range of the type may overflow.
    const laws::Split end = law.split(std::copysign(precision.overflow(), x));
    return (x > 0 ? end.upper : end.lower) > 1e-25;
  }
  if (std::isnan(x) || (law.discrete() && x != std::floor(x))) {
    return false;
  }
  const precision::Cell cell = precision.cell(x);
  const double error = precision::Resolution{precision}.relative_error() * law.shift;
  return cell.high + error >= law.low && cell.low - error <= law.high;
}

Outcome support_outcome(const Analysed& parameter, std::span<const std::string> chain_names,
                        const laws::Law& law, const precision::Precision& precision) {
  const std::span values = parameter.draws.values;
  const auto outside = [&](double x) { return !in_support(x, law, precision); };
  const auto count = static_cast<std::size_t>(std::ranges::count_if(values, outside));
  std::string finding = "every draw is a possible value";
  if (count > 0) {
    const auto first =
        static_cast<std::size_t>(std::ranges::find_if(values, outside) - values.begin());
    const std::size_t length = parameter.draws.length();
    finding = fmt::format("{} rules out {} of the draws; the first is {}, draw {} of {}", law.name,
                          grouped(count), values[first], grouped(first % length + 1),
                          chain_names[first / length]);
  }
  return parameter.outcome(support_test, "impossible draws", static_cast<double>(count),
                           count > 0 ? stats::log_zero : 0, finding);
}

// Advice for a draw that comes before its chain first reaches the median; otherwise empty.
std::string warmup_advice(std::span<const double> chain, std::size_t draw, double median) {
  const auto arrival = static_cast<std::size_t>(
      std::ranges::find_if(
          chain, [&](double x) { return chain[draw] > median ? x <= median : x >= median; }) -
      chain.begin());
  return draw < arrival && arrival < chain.size()
             ? fmt::format(
                   "; the chain first reaches the median at draw {}, so if it was started "
                   "far out, leave out its warm-up with --warmup",
                   grouped(arrival + 1))
             : "";
}

// The draws without each chain's way in from its start, if it crosses the median in its first
// quarter.
std::vector<double> settled_draws(const Analysed& parameter, double median) {
  std::vector<double> draws(parameter.draws.values.begin(), parameter.draws.values.end());
  const std::size_t length = parameter.draws.length();
  for (std::size_t start = 0; start < draws.size(); start += length) {
    const std::span early = std::span(draws).subspan(start, length / 4);
    const auto arrival = std::ranges::find_if(
        early, [&](double x) { return early[0] > median ? x <= median : x >= median; });
    if (arrival != early.end()) {
      std::fill(early.begin(), arrival, median);
    }
  }
  return draws;
}

// If each of N draws follows the law, one lies at x or beyond with probability at most N P(X >= x).
// Besides its rounding, a draw is allowed an error of arithmetic on the scale of the law, since
// that may put it on the very end of the support.
Outcome extremes_outcome(const Analysed& parameter, std::span<const std::string> chain_names,
                         const laws::Law& law, const precision::Precision& precision) {
  std::vector<double> values = settled_draws(parameter, laws::quantile(law, 0.5));
  for (double& x : values) {
    x = std::isinf(x) ? std::copysign(precision.overflow(), x) : x;
  }
  const auto [least, greatest] = std::ranges::minmax_element(values);
  const double scale = laws::quantile(law, 0.75) - laws::quantile(law, 0.25);
  const auto error = [&](double x) {
    const double size = std::max({std::abs(x), scale, 4 * law.shift});
    return precision.coarse() ? 0x1p-23 * size + std::numeric_limits<float>::min()
                              : 0x1p-52 * size + std::numeric_limits<double>::min();
  };
  const double below = *least >= precision.overflow()
                           ? 1
                           : law.split(precision.cell(*least).high + error(*least)).lower;
  const double above = *greatest <= -precision.overflow()
                           ? 1
                           : law.split(precision.cell(*greatest).low - error(*greatest)).upper;
  // A tail that underflows is not impossible.
  const double tail = std::max(std::min(below, above) + law.error, 1e-300);
  const auto place = static_cast<std::size_t>(
      std::ranges::find(values, below < above ? *least : *greatest) - values.begin());
  const std::size_t chain = place / parameter.draws.length();
  const std::size_t draw = place % parameter.draws.length();
  return parameter.outcome(
      extremes_test, "farthest draw", values[place],
      stats::log_bonferroni(std::log(tail), 2 * size_of(values)),
      fmt::format(
          "draw {} of {} is {:.6g}, and {} gives one so {} with probability at most {:.2g}{}",
          grouped(draw + 1), chain_names[chain], values[place], law.name,
          below < above ? "low" : "high", tail,
          warmup_advice(parameter.draws.chain(chain), draw, laws::quantile(law, 0.5))));
}

}  // namespace

std::vector<Outcome> test_single_draws(const Analysed& parameter,
                                       std::span<const std::string> chain_names,
                                       const laws::Law& law,
                                       const precision::Precision& precision) {
  std::vector<Outcome> outcomes;
  outcomes.push_back(support_outcome(parameter, chain_names, law, precision));
  if (outcomes[0].value == 0) {
    outcomes.push_back(extremes_outcome(parameter, chain_names, law, precision));
  }
  for (Outcome& outcome : outcomes) {
    outcome.asymptotic = false;
  }
  return outcomes;
}

}  // namespace assay::chains
