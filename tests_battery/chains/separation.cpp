// The mean of a stationary chain varies no more than one draw does, whatever its autocorrelation.
// So a gap between means can be measured against the law's spread, with no effective size for the
// chain that is too slow to have one.
#include "tests_battery/chains/separation.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/stats/tails.hpp"
#include "tests_battery/chains/long_run_variance.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {

const judge::Test separation_test{
    "separation", "Some chains lie too far from the others for any one law to hold both.",
    "The widest gap between the chains' means, against the standard deviation of one draw, which "
    "bounds the error of a mean however slow the chain. That is taken from the side that mixes "
    "better, and raised up to 32 times if it has under 100 effective draws. Student's t, with at "
    "most 8 degrees of freedom and fewer for heavy tails; asymptotic."};

namespace {

// Chains that look like random walks say nothing of how wide their law is. A working chain is taken
// to show at least one part in this many of its law's variance.
constexpr double most_unseen = 1000;

// The chains on one side of the gap.
struct Side {
  Side(const Draws& all, std::span<const std::size_t> members) : chains(members.size()) {
    for (const std::size_t chain : members) {
      residuals.insert(residuals.end(), all.chain(chain).begin(), all.chain(chain).end());
    }
    variance = variance_of(residuals);
    effective = std::fmax(1, effective_size({residuals, 2 * chains}));
    centre_each(residuals, chains);
    within = variance_of(residuals);
  }

  // A bound on the law's variance, which falls to the variance seen at 100 effective draws.
  [[nodiscard]] double law_variance() const {
    return std::min(variance * std::max(1.0, std::pow(100 / effective, 3)), most_unseen * within);
  }

  // A random walk's variance is worth four degrees, if it has the moves for them. One draw obeys no
  // limit theorem, so t must also have tails as heavy as the law's: about 8 degrees for a normal
  // law, 2 for Student's with 3, and fewer than 1 for Cauchy's.
  [[nodiscard]] double degrees() const {
    double holds = 0;
    for_each_tie(residuals, [&](std::size_t, std::size_t) { ++holds; });
    const auto count = static_cast<double>(chains);
    const double weight = tail_weight(sort_with_places(residuals).values);
    return std::min({4 * count, (holds - count) / 4, 8 / (1 + 3 * square(weight))});
  }

  std::size_t chains;
  std::vector<double> residuals;
  double variance = 0;
  double within = 0;
  double effective = 1;
};

}  // namespace

std::optional<Outcome> test_separation(const Analysed& parameter,
                                       std::span<const std::string> names) {
  const Draws draws{parameter.halves.values, parameter.halves.chains};
  if (draws.chains < 2 || draws.length() < 4) {
    return std::nullopt;
  }
  std::vector<double> means(draws.chains);
  double within = 0;
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    means[chain] = mean_of(draws.chain(chain));
    within += variance_of(draws.chain(chain)) / static_cast<double>(draws.chains);
  }
  std::vector<std::size_t> order = numbers_from(0, draws.chains);
  std::ranges::sort(order, {}, [&](std::size_t chain) { return std::pair(means[chain], chain); });
  const auto gap_below = [&](std::size_t i) { return means[order[i]] - means[order[i - 1]]; };
  const std::size_t cut = std::ranges::max(numbers_from(1, draws.chains), {}, gap_below);
  const double gap = gap_below(cut);
  // A smaller gap could not be significant, or could be the rounding of a sum.
  if (square(gap) <= 4 * within || gap <= 1e-12 * std::abs(means[0])) {
    return parameter.outcome(separation_test, "widest gap", 0, 0,
                             "no chain lies far from the rest");
  }
  const Side lower(draws, std::span(order).first(cut));
  const Side upper(draws, std::span(order).subspan(cut));
  const auto merit = [](const Side& side) { return std::pair(side.effective, side.within); };
  const bool by_lower = merit(lower) >= merit(upper);
  const Side& known = by_lower ? lower : upper;
  const double variance = std::max(known.law_variance(), (by_lower ? upper : lower).within);
  const double degrees = known.degrees();
  const Contrast contrast =
      degrees > 0 ? Contrast(gap, variance * (1 + 1 / known.effective), degrees) : Contrast();
  const std::size_t odd = order[by_lower ? cut : cut - 1];
  const std::size_t nearest = order[by_lower ? cut - 1 : cut];
  const double unit = parameter.halves.unit;
  return parameter.outcome(
      separation_test, "widest gap", contrast.t(),
      stats::log_bonferroni(contrast.log_p(), static_cast<double>(draws.chains)),
      fmt::format("the mean of {} is {:.6g}, far from that of {}, which is {:.6g} with a standard "
                  "deviation of {:.3g}",
                  names[odd], means[odd] * unit, names[nearest], means[nearest] * unit,
                  std::sqrt(variance_of(draws.chain(nearest))) * unit));
}

}  // namespace assay::chains
