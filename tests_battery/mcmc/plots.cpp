#include "tests_battery/mcmc/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

namespace assay::mcmc {

Series take_faults(Series& bars, std::string name,
                   const std::function<bool(std::size_t)>& at_fault) {
  Series faults{std::move(name), Series::Shape::bars, Series::Role::flagged, bars.x};
  for (std::size_t i = 0; i < bars.y.size(); ++i) {
    faults.y.push_back(at_fault(i) ? std::exchange(bars.y[i], 0) : 0);
  }
  return faults;
}

void add_test_plot(Result& result, const judge::Test& test, Plot plot) {
  const bool failed = test.failed_in(result);
  if (!failed && result.verdict == Verdict::fail) {
    plot.caption += fmt::format(" Its test, {}, did not fail.", test.name);
  }
  result.plots.insert(failed ? result.plots.begin() : result.plots.end(), std::move(plot));
}

}  // namespace assay::mcmc
