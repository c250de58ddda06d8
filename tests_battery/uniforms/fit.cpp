// Chi-square, the worst cell, Kolmogorov-Smirnov and Anderson-Darling, on all words pooled.
#include <fmt/format.h>

#include <numeric>

#include "src/stats/anderson_darling.hpp"
#include "src/stats/continuous.hpp"
#include "src/stats/kolmogorov_smirnov.hpp"
#include "src/stats/worst.hpp"
#include "src/support/text.hpp"
#include "tests_battery/uniforms/parts.hpp"
#include "tests_battery/uniforms/table.hpp"

namespace assay::uniforms {

const judge::Test chi_square_test{
    "chi_square", "The counts in classes of equal probability do not fit the law.",
    "Pearson's X² in 4, 32, 256 and 2,048 classes, as far as the data fill them. The p-value is "
    "exact and two-sided, from a chain of randomised binomials. The second stage tests the "
    "p-values of 16 classes on consecutive stretches."};

const judge::Test kolmogorov_smirnov_test{
    "kolmogorov_smirnov", "The sample's cdf strays too far from the law's.",
    "The largest gap between the cdfs at 16,384 quantiles, against the exact law for this many "
    "values. The second stage takes up to 1,024 values from each stretch."};

const judge::Test anderson_darling_test{
    "anderson_darling", "The sample's cdf strays from the law's, with more weight on the tails.",
    "A² at 16,384 quantiles, against its limit law with a correction for small samples. The second "
    "stage takes up to 1,024 values from each stretch."};

const judge::Test worst_cell_test{"worst_cell",
                                  "One narrow range holds too many or too few values.",
                                  "The most extreme count among 64, 1,024 and 16,384 classes, by "
                                  "its exact binomial law times the number of classes."};

namespace {

std::vector<std::uint64_t> merged(const Histogram& histogram, std::size_t classes) {
  std::vector<std::uint64_t> counts(classes);
  const std::size_t width = bins / classes;
  for (std::size_t i = 0; i < classes; ++i) {
    counts[i] = std::reduce(&histogram[i * width], &histogram[i * width] + width);
  }
  return counts;
}

struct WorstClass {
  double count = 0;
  double log_p = 0;
  std::string finding;
};

WorstClass worst_class(const std::vector<std::uint64_t>& counts, const Look& look) {
  const double share = 1 / static_cast<double>(counts.size());
  const auto log_p = [&](auto at) {
    return log_count_p(look.count, share, 2 * look.blur, static_cast<double>(*at));
  };
  const auto [least, most] = std::ranges::minmax_element(counts);
  const auto worst = log_p(least) < log_p(most) ? least : most;
  const std::uint64_t width = low_mask(64) / counts.size();
  const std::uint64_t first = static_cast<std::uint64_t>(worst - counts.begin()) * (width + 1);
  const auto count = static_cast<double>(*worst);
  return {count, stats::log_bonferroni(log_p(worst), 1 / share),
          look.describe(first, first + width, count)};
}

void look_at_classes(const Histogram& histogram, Look& look) {
  for (const std::size_t classes : {4U, 32U, 256U, 2048U}) {
    const auto size = static_cast<double>(classes);
    if (look.count >= 5 * size && look.resolves(size)) {
      const std::vector<std::uint64_t> counts = merged(histogram, classes);
      look.add_fit(chi_square_test, fmt::format("{} classes", grouped(classes)), counts, {},
                   worst_class(counts, look).finding);
    }
  }
  stats::Worst<WorstClass> worst;
  for (const std::size_t classes : {std::size_t{64}, std::size_t{1024}, bins}) {
    const WorstClass found = worst_class(merged(histogram, classes), look);
    worst.offer(found.log_p, found);
  }
  look.add(worst_cell_test, "pooled", worst->count, worst.log_p(), worst->finding);
}

}  // namespace

// Both distances are taken at the bins' edges, less the blur, which can only shorten them.
double look_at_fit(const Histogram& histogram, Look& look) {
  double below = 0;
  double distance = 0;
  double squares = 0;
  double most_weighted = 0;
  std::pair<std::size_t, double> widest{bins / 2, look.count / 2};
  std::pair<std::size_t, double> weightiest = widest;
  for (std::size_t edge = 1; edge < bins; ++edge) {
    below += static_cast<double>(histogram[edge - 1]);
    const double expected = static_cast<double>(edge) / bins;
    const double gap = std::max(0.0, std::abs(below / look.count - expected) - look.blur);
    const double weighted = gap * gap / ((expected + 0.5 / bins) * (1 - expected + 0.5 / bins));
    squares += weighted;
    if (gap > distance) {
      distance = gap;
      widest = {edge, below};
    }
    if (weighted > most_weighted) {
      most_weighted = weighted;
      weightiest = {edge, below};
    }
  }
  const auto finding = [&look](const std::pair<std::size_t, double>& at) {
    const std::uint64_t word = std::uint64_t{at.first} << (64 - bin_bits);
    return at.first <= bins / 2 ? look.describe(0, word - 1, at.second)
                                : look.describe(word, low_mask(64), look.count - at.second);
  };
  const auto size = static_cast<std::uint64_t>(look.count);
  const double log_p = stats::kolmogorov_tails(size, distance).log_upper;
  look.add(kolmogorov_smirnov_test, "pooled", distance, log_p, finding(widest)).sensitivity =
      fmt::format("a cdf that is off by {:.2g} at any place",
                  std::min(1.0, 0.52 * look.sigmas / std::sqrt(look.count) + look.blur));
  if (size >= 4) {
    const double statistic = look.count * squares / bins;
    look.add(anderson_darling_test, "pooled", statistic,
             stats::anderson_darling_log_upper(size, statistic), finding(weightiest));
  }
  look_at_classes(histogram, look);
  return log_p < stats::normal_tails(look.sigmas + 1).log_upper ? distance : 0;
}

}  // namespace assay::uniforms
