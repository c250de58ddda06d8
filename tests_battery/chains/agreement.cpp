// Every error here comes from the variation within chains. The usual effective size would not do:
// it falls as chains move apart, and so excuses the very difference that is tested.
#include "tests_battery/chains/agreement.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/stats/continuous.hpp"
#include "src/stats/tails.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/chains/long_run_variance.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {

const judge::Test agreement_test{
    "agreement", "The chains do not follow one law, so at least one has not converged.",
    "Each chain's mean against that of the others, for the draws, their ranks and the ranks of "
    "their distances from the median. Errors come from each chain's own effective size. Student's "
    "t, with degrees of freedom that allow for the error of that size; asymptotic."};

const judge::Test drift_test{
    "drift", "A chain changes as it goes on, so it has not reached a stationary law.",
    "The slope of each chain, and its second half against its first, for the same three series as "
    "agreement, and both again over all chains. Errors come from what the line or the two means "
    "leave over. Student's t; asymptotic."};

namespace {

// One series of a parameter, shortened to the means of at most 256 blocks in each half chain.
struct Shortened {
  Shortened(std::string_view what, const Draws& halves) : aspect(what), chains(halves.chains / 2) {
    const std::size_t size = (halves.length() + 255) / 256;
    blocks = block_means(halves, size);
    for (std::size_t half = 0; half < halves.chains; ++half) {
      variance += variance_of(halves.chain(half)) / static_cast<double>(halves.chains);
    }
    least_variance = variance / static_cast<double>(size);
  }

  std::string_view aspect;
  std::size_t chains;
  std::vector<double> blocks;
  // Of a draw within a half chain, and of a block's mean if draws were independent.
  double variance = 0;
  double least_variance = 0;
};

struct Estimates {
  std::vector<Contrast> each;
  double degrees = 0;
  // The mean variance of a coefficient, by what shows within the chains.
  double seen_variance = 0;
};

// Gives each chain's coefficient, whose variance is `factor` times the long-run variance, its
// error. Chains that agree share one long-run variance, so a chain's own estimate may raise the
// pooled one but not lower it. A chain that stands out has only its own degrees of freedom.
//
// A part that is too faint and slow to show within a chain still moves its mean. So each mean is
// allowed a further error of 0.04 standard deviations, but no more than three times as much in all.
Estimates with_errors(std::span<const double> coefficients, double factor, const Draws& residuals,
                      double fitted, const Shortened& series) {
  const double unseen = square(0.04) * series.variance * static_cast<double>(residuals.length());
  const auto chains = static_cast<double>(residuals.chains);
  const LongRun pooled = long_run(residuals, fitted * chains);
  std::vector<LongRun> owns(residuals.chains);
  double sum = 0;
  double squares = 0;
  for (std::size_t chain = 0; chain < residuals.chains; ++chain) {
    owns[chain] = long_run({residuals.chain(chain), 1}, fitted);
    sum += owns[chain].variance;
    squares += square(owns[chain].variance);
  }
  // The pooled estimate rests on the chains that make up most of it. Short chains all err on the
  // same side, so no more than four count.
  const double counted = std::fmin(4, square(sum) / squares);
  Estimates estimates{{}, std::max(0.5, pooled.degrees * counted / chains)};
  estimates.each.reserve(residuals.chains);
  for (std::size_t chain = 0; chain < residuals.chains; ++chain) {
    const LongRun& own = owns[chain];
    const double time = own.spread > 0 ? own.time() : static_cast<double>(residuals.length());
    const double variance =
        std::max({own.variance, pooled.variance, pooled.spread * time, series.least_variance});
    estimates.seen_variance += factor * variance / chains;
    estimates.each.emplace_back(coefficients[chain],
                                factor * (variance + std::min(unseen, 8 * variance)),
                                variance <= 2 * pooled.variance ? estimates.degrees : own.degrees);
  }
  return estimates;
}

Estimates means_of_parts(const Shortened& series, std::size_t parts) {
  std::vector<double> residuals = series.blocks;
  const std::vector<double> means = centre_each(residuals, parts);
  return with_errors(means, static_cast<double>(parts) / size_of(residuals), {residuals, parts}, 1,
                     series);
}

// The rise of each chain's line of least squares, from end to end.
Estimates rises_of(const Shortened& series) {
  std::vector<double> residuals = series.blocks;
  centre_each(residuals, series.chains);
  const std::size_t length = residuals.size() / series.chains;
  const auto n = static_cast<double>(length);
  const auto position = [n](std::size_t t) { return (static_cast<double>(t) + 0.5) / n - 0.5; };
  const double squares = (n - 1 / n) / 12;
  std::vector<double> rises(series.chains);
  for (std::size_t chain = 0; chain < series.chains; ++chain) {
    const std::span values = std::span(residuals).subspan(chain * length, length);
    double product = 0;
    for (std::size_t t = 0; t < length; ++t) {
      product += position(t) * values[t];
    }
    rises[chain] = product / squares;
    for (std::size_t t = 0; t < length; ++t) {
      values[t] -= rises[chain] * position(t);
    }
  }
  return with_errors(rises, 1 / squares, {residuals, series.chains}, 2, series);
}

// The second half of each chain less its first.
Estimates steps_of(const Shortened& series) {
  const Estimates halves = means_of_parts(series, 2 * series.chains);
  Estimates steps{std::vector<Contrast>(series.chains), halves.degrees};
  for (std::size_t half = 0; half < halves.each.size(); ++half) {
    steps.each[half / 2].add(halves.each[half], half % 2 == 0 ? -1 : 1);
  }
  return steps;
}

// Each chain less the mean of the others. Two chains make one comparison.
Estimates offsets_of(const Shortened& series) {
  const Estimates means = means_of_parts(series, series.chains);
  const double weight = -1 / static_cast<double>(series.chains - 1);
  std::vector<Contrast> later(series.chains);
  for (std::size_t chain = series.chains - 1; chain > 0; --chain) {
    later[chain - 1] = later[chain];
    later[chain - 1].add(means.each[chain], weight);
  }
  Estimates offsets = means;
  Contrast earlier;
  for (std::size_t chain = 0; chain < series.chains; ++chain) {
    offsets.each[chain].add(earlier, 1);
    offsets.each[chain].add(later[chain], 1);
    earlier.add(means.each[chain], weight);
  }
  offsets.each.resize(series.chains == 2 ? 1 : series.chains);
  return offsets;
}

// With their mean as one more, for a drift that all chains share.
Estimates with_mean(Estimates estimates) {
  if (estimates.each.size() > 1) {
    Contrast mean;
    for (const Contrast& one : estimates.each) {
      mean.add(one, 1 / static_cast<double>(estimates.each.size()));
    }
    estimates.each.push_back(mean);
  }
  return estimates;
}

// A part that is slower than the chains are long moves each of them a little, and tilts each. If
// the other chains scatter more than their errors say, one that stands out may owe that to such a
// part.
class Scatter {
 public:
  Scatter(const Shortened& series, const Estimates& rises)
      : variance_(series.variance), means_(means_of_parts(series, series.chains)), rises_(rises) {}

  // How many times their variance the chains other than this one show, and at least 1. A scatter
  // that is no longer faint is no excuse, but a disagreement.
  [[nodiscard]] double without(std::size_t chain) const {
    constexpr double faint_share = 0.2;
    const double of_means = means_.variance_without(chain);
    const double of_rises = rises_.variance_without(chain);
    return of_means > faint_share * variance_
               ? 1
               : std::fmax(1, std::fmax(of_means / means_.seen, of_rises / rises_.seen));
  }

 private:
  struct Sums {
    explicit Sums(const Estimates& estimates) : seen(estimates.seen_variance) {
      for (const Contrast& one : estimates.each) {
        values.push_back(one.value() - estimates.each[0].value());
        sum += values.back();
        squares += square(values.back());
      }
    }

    [[nodiscard]] double variance_without(std::size_t chain) const {
      const double left_out = chain < values.size() ? values[chain] : 0;
      const double count = size_of(values) - (chain < values.size() ? 1 : 0);
      return count < 2
                 ? 0
                 : (squares - square(left_out) - square(sum - left_out) / count) / (count - 1);
    }

    double seen;
    std::vector<double> values;
    double sum = 0;
    double squares = 0;
  };

  double variance_;
  Sums means_;
  Sums rises_;
};

// The most telling of many contrasts.
struct Contrasts {
  struct Finding {
    double t = 0;
    // In standard deviations of the series.
    double size = 0;
    std::size_t chain = 0;
    std::string_view aspect;
    std::string_view manner;
  };

  void consider(const Shortened& series, const Scatter& scatter, Estimates estimates,
                std::string_view manner) {
    for (std::size_t i = 0; i < estimates.each.size(); ++i) {
      Contrast& one = estimates.each[i];
      one.limit_degrees(estimates.degrees);
      const double sd = std::sqrt(series.variance);
      if (worst.count() == 0) {
        first = one;
        first_sd = sd;
      }
      unexcused.offer(one.log_p(), i);
      if (std::abs(one.value()) < sd) {
        one.widen(scatter.without(i));
      }
      worst.offer(one.log_p(),
                  {one.t(), one.t() == 0 ? 0 : one.value() / sd, i, series.aspect, manner});
    }
  }

  [[nodiscard]] std::string sensitivity(std::string_view what, double sigmas) const {
    const double visible = first.visible(sigmas) / first_sd;
    return visible < 100 ? fmt::format("{} by {:.2g} standard deviations", what, visible) : "";
  }

  // Whether only the scatter keeps it from failing.
  [[nodiscard]] bool excused(double sigmas) const {
    const double level = stats::normal_tails(sigmas).log_upper;
    return worst.count() > 0 && unexcused.log_p() < level && worst.log_p() > unexcused.log_p();
  }

  stats::Worst<Finding> worst;
  stats::Worst<std::size_t> unexcused;
  Contrast first;
  double first_sd = 0;
};

}  // namespace

Agreement test_agreement(const Analysed& parameter, std::span<const std::string> names,
                         double sigmas) {
  const Halves& halves = parameter.halves;
  std::vector<Outcome> outcomes;
  if (halves.bulk.empty() || parameter.draws.length() < 4) {
    return {};
  }
  Contrasts apart;
  Contrasts drift;
  for (const auto& [aspect, values] :
       {std::pair{"mean rank", &halves.bulk}, std::pair{"spread", &halves.folded},
        std::pair{"mean", &halves.values}}) {
    if (values->empty()) {
      continue;
    }
    const Shortened series(aspect, {*values, 2 * halves.chains});
    // Means of draws that differ only in their last digits are lost to rounding; ranks are not.
    if (series.variance < square(1e-12 * values->front())) {
      continue;
    }
    const Estimates rises = rises_of(series);
    const Scatter scatter(series, rises);
    if (halves.chains > 1) {
      apart.consider(series, scatter, offsets_of(series), "");
    }
    drift.consider(series, scatter, with_mean(rises), "from the first draw to the last");
    drift.consider(series, scatter, with_mean(steps_of(series)),
                   "from the first half to the second");
  }
  if (halves.chains > 1) {
    outcomes.push_back(parameter.outcome(
        agreement_test, "worst chain", apart.worst->t, apart.worst.log_p(),
        fmt::format("the {} of {} is {:.2g} standard deviations {} that of {}", apart.worst->aspect,
                    names[apart.worst->chain], std::abs(apart.worst->size),
                    apart.worst->size < 0 ? "below" : "above",
                    halves.chains == 2 ? names[1] : "the other chains")));
    outcomes.back().sensitivity = apart.sensitivity("a chain that is off", sigmas);
    outcomes.push_back(test_stuck(parameter, names));
  }
  outcomes.push_back(parameter.outcome(
      drift_test, "worst chain", drift.worst->t, drift.worst.log_p(),
      fmt::format(
          "the {} of {} {} by {:.2g} standard deviations {}", drift.worst->aspect,
          drift.worst->chain < names.size() ? names[drift.worst->chain] : "all chains together",
          drift.worst->size < 0 ? "falls" : "rises", std::abs(drift.worst->size),
          drift.worst->manner)));
  outcomes.back().sensitivity = drift.sensitivity("a chain that drifts", sigmas);
  return {std::move(outcomes), apart.excused(sigmas) || drift.excused(sigmas)};
}

}  // namespace assay::chains
