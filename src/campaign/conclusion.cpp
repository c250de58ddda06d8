// From the results of a campaign's checks to its own.
#include <fmt/format.h>

#include <algorithm>

#include "src/campaign/campaign.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

// How near a check came to failing: its least p-value's logarithm over its threshold's.
double nearness(const Result& result) {
  double nearest = 0;
  for (const Outcome& outcome : result.results) {
    nearest = std::max(nearest, outcome.log10_p / std::min(outcome.log10_threshold, -0.1));
  }
  for (const Result& check : result.checks) {
    nearest = std::max(nearest, nearness(check));
  }
  return nearest;
}

Plot map_of(const std::vector<Result>& checks) {
  Plot plot{"Map of the checks",
            "The strongest evidence in each check, as the logarithm of its least p-value over that "
            "of the threshold. A check fails at 1; values beyond 3 are drawn at 3.",
            {"check"},
            {"evidence"}};
  const auto last = static_cast<double>(checks.size() - 1);
  const bool named = checks.size() <= 40;
  const double first = named ? 0 : 1;
  Series sound{"as expected", Series::Shape::points, Series::Role::observed};
  Series flagged{"not as expected", Series::Shape::points, Series::Role::flagged};
  for (std::size_t index = 0; index < checks.size(); ++index) {
    Series& series = checks[index].as_expected() ? sound : flagged;
    if (series.x.size() < 2000) {
      series.x.push_back(first + static_cast<double>(index));
      series.y.push_back(std::min(3.0, nearness(checks[index])));
    }
    if (named) {
      plot.x.categories.push_back(checks[index].title);
    }
  }
  plot.series = {{"chance",
                  Series::Shape::band,
                  Series::Role::chance,
                  {first - 0.5, first + last + 0.5},
                  {0, 0},
                  {1, 1}},
                 sound};
  if (!flagged.x.empty()) {
    plot.series.push_back(flagged);
  }
  return plot;
}

}  // namespace

void conclude(Result& result) {
  std::size_t wrong = 0;
  std::size_t open = 0;
  for (const Result& check : result.checks) {
    open += check.verdict == Verdict::inconclusive ? 1U : 0U;
    wrong += check.verdict != Verdict::inconclusive && !check.as_expected() ? 1U : 0U;
  }
  const std::size_t count = result.checks.size();
  const std::string all = fmt::format("{} check{}", grouped(count), count == 1 ? "" : "s");
  result.count = count;
  result.verdict = wrong > 0 ? Verdict::fail : open > 0 ? Verdict::inconclusive : Verdict::pass;
  result.reason = wrong > 0  ? fmt::format("{} of {} went wrong.", grouped(wrong), all)
                  : open > 0 ? fmt::format("{} of {} gave no verdict.", grouped(open), all)
                             : fmt::format("{} went as expected.", all);
  result.plots.clear();
  if (count > 1) {
    result.plots.push_back(map_of(result.checks));
  }
}

}  // namespace assay::campaign
