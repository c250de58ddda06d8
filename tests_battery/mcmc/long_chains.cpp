#include "tests_battery/mcmc/long_chains.hpp"

#include <fmt/format.h>

#include <cmath>

#include "src/support/text.hpp"
#include "tests_battery/chains/diagnostics.hpp"
#include "tests_battery/chains/plots.hpp"
#include "tests_battery/mcmc/plots.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

LongChains::LongChains(const Walker& walker, const Features& features, std::vector<State> starts,
                       std::uint64_t most_steps, RandomBits& bits, const Stop& stop)
    : features_(features), divergence_(starts, features.coordinates()) {
  // Thinnings are 1, 5, 19, 61, 187 and so on, which short periods seldom divide.
  while (run(walker, starts, bits, stop)) {
    compare();
    const std::uint64_t next = 3 * thinning_ + (thinning_ == 1 ? 2 : 4);
    if (disagreement_.empty() || (steps_ + next * kept) * count > most_steps) {
      return;
    }
    thinning_ = next;
  }
  draws_.clear();
}

bool LongChains::run(const Walker& walker, std::vector<State>& states, RandomBits& bits,
                     const Stop& stop) {
  draws_.assign(features_.size(), {});
  for (std::size_t chain = 0; chain < states.size(); ++chain) {
    State& state = states[chain];
    for (std::size_t draw = 0; draw < kept; ++draw) {
      for (std::uint64_t step = 0; step < thinning_; ++step) {
        if (!walker.advance(state, bits)) {
          disagreement_ = "one reached a state that is not finite";
          return false;
        }
      }
      divergence_.watch(chain, steps_ + (draw + 1) * thinning_, state);
      if (draw % 16 == 0 && stop.requested()) {
        disagreement_ = "the run ended before they could be compared";
        return false;
      }
      for (std::size_t i = 0; i < draws_.size(); ++i) {
        draws_[i].push_back(features_.steady(i, walker, state));
      }
    }
  }
  steps_ += kept * thinning_;
  return true;
}

void LongChains::compare() {
  constexpr double most_rhat = 1.05;
  constexpr double least_effective = 100;
  disagreement_.clear();
  for (std::size_t i = 0; i < draws_.size() && disagreement_.empty(); ++i) {
    const chains::Draws draws{draws_[i], count};
    const Diagnostic diagnostic = chains::diagnose(features_.name(i), draws);
    // Chains that each stand still have no R-hat.
    bool still = !diagnostic.constant;
    for (std::size_t chain = 0; chain < count; ++chain) {
      still = still && std::ranges::min(draws.chain(chain)) == std::ranges::max(draws.chain(chain));
    }
    if (still) {
      disagreement_ = fmt::format("each keeps its own value of {}", diagnostic.name);
    } else if (diagnostic.rhat > most_rhat || diagnostic.ess_bulk < least_effective) {
      disagreement_ = fmt::format("{} has an R-hat of {:.3g} and {:.0f} effective draws",
                                  diagnostic.name, diagnostic.rhat, diagnostic.ess_bulk);
    }
  }
}

// They come first if movement is why the kernel did not pass.
void LongChains::add_plots(std::size_t feature, Result& result) const {
  std::vector<Plot> plots = chains::chain_plots(features_.name(feature), {draws_[feature], count});
  for (Plot& plot : plots) {
    if (plot.x.label == "lag") {
      plot.caption +=
          " It is of the long chains; a lag-1 figure is of single steps from exact draws.";
    }
    if (thinning_ > 1 && (plot.x.label == "lag" || plot.x.label == "draw")) {
      plot.x.label += fmt::format(", in units of {} steps", grouped(thinning_));
    }
  }
  const bool first = movement_test.failed_in(result) ||
                     (result.verdict == Verdict::inconclusive && !disagreement_.empty());
  result.plots.insert(first ? result.plots.begin() : result.plots.end(), plots.begin(),
                      plots.end());
}

void LongChains::describe(Result& result) const {
  constexpr std::size_t most_listed = 32;
  if (!disagreement_.empty() && divergence_.seen()) {
    divergence_.describe(result);
    return;
  }
  if (draws_.empty()) {
    return;
  }
  std::size_t slowest = 0;
  double fewest = HUGE_VAL;
  for (std::size_t i = 0; i < std::min(features_.coordinates(), most_listed); ++i) {
    const Diagnostic& diagnostic =
        result.diagnostics.emplace_back(chains::diagnose(features_.name(i), {draws_[i], count}));
    const double effective = std::isnan(diagnostic.ess_bulk) ? 0 : diagnostic.ess_bulk;
    if (!diagnostic.constant && effective < fewest) {
      fewest = effective;
      slowest = i;
    }
  }
  add_plots(slowest, result);
  result.notes.push_back(fmt::format(
      "The diagnostics and traces are of {} long chains of {} steps{}.", count, grouped(steps_),
      thinning_ == 1 ? ""
                     : fmt::format(", of which the last {} draws, {} steps apart, were kept", kept,
                                   thinning_)));
}

}  // namespace assay::mcmc
