#include "tests_battery/mcmc/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace assay::mcmc {

bool test_failed(const Result& result, std::string_view test, std::string_view ending) {
  return std::ranges::any_of(result.results, [&](const Outcome& outcome) {
    return outcome.verdict == Verdict::fail && outcome.test == test &&
           outcome.statistic.ends_with(ending);
  });
}

Series take_faults(Series& bars, std::string name,
                   const std::function<bool(std::size_t)>& at_fault) {
  Series faults{std::move(name), Series::Shape::bars, Series::Role::flagged, bars.x};
  for (std::size_t i = 0; i < bars.y.size(); ++i) {
    faults.y.push_back(at_fault(i) ? std::exchange(bars.y[i], 0) : 0);
  }
  return faults;
}

void add_test_plot(Result& result, std::string_view test, Plot plot) {
  const bool failed = test_failed(result, test);
  if (!failed && result.verdict == Verdict::fail) {
    plot.caption += fmt::format(" Its test, {}, did not fail.", test);
  }
  result.plots.insert(failed ? result.plots.begin() : result.plots.end(), std::move(plot));
}

}  // namespace assay::mcmc
