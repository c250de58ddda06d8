#include "tests_battery/mcmc/divergence.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace assay::mcmc {

Divergence::Divergence(const std::vector<State>& starts, std::size_t coordinates)
    : coordinates_(coordinates) {
  for (const State& start : starts) {
    limit_ = std::max(limit_, 1e100 * std::max(1.0, largest(start)));
    chains_.push_back({.name = fmt::format("chain {}", chains_.size() + 1)});
  }
}

double Divergence::largest(Point state) const {
  double most = 0;
  for (const double x : state.first(std::min(coordinates_, state.size()))) {
    most = std::max(most, std::abs(x));
  }
  return most;
}

void Divergence::watch(std::size_t chain, std::uint64_t step, Point state) {
  Series& series = chains_[chain];
  const auto now = static_cast<double>(step);
  const double size = largest(state);
  if (!escaped(series) && (series.x.empty() || now >= 1.1 * series.x.back() || size > limit_)) {
    series.x.push_back(now);
    series.y.push_back(size);
  }
}

bool Divergence::seen() const {
  return std::ranges::any_of(chains_, [this](const Series& chain) { return escaped(chain); });
}

void Divergence::describe(Result& result) const {
  double soonest = HUGE_VAL;
  for (const Series& chain : chains_) {
    soonest = escaped(chain) ? std::min(soonest, chain.x.back()) : soonest;
  }
  result.warnings.push_back(fmt::format(
      "The long chains diverged: a coordinate passed {:.0e} in size within {:.0f} steps, so they "
      "have no diagnostics. A step that is too large, with no rejection to undo it, does this.",
      limit_, soonest));
  result.plots.push_back(
      {"The long chains diverge",
       fmt::format("A sound chain stays level. Each is drawn until it passes {:.0e}.", limit_),
       Axis{"step"}, Axis{"size of the largest coordinate", true}, chains_});
}

}  // namespace assay::mcmc
