// Chains that never move.
#include <fmt/format.h>
#include <algorithm>
#include <cmath>
#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/chains/agreement.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/table.hpp"

namespace assay::chains {

const judge::Test stuck_test{
    "stuck", "A chain never leaves a value that the others do not keep to.",
    "The chance that a chain holds one value throughout, if holds are exponential with the mean "
    "that the moving chains show. If no chain moves, a working one is taken to move at least once "
    "in 100 draws. Asymptotic."};

// A hold is a run of equal draws. The moving chains hold a value for h draws, on average over
// their draws, and so show R = draws / h holds. If holds are exponential, one of N draws then has
// probability (1 + N / draws)^-R, which allows for the error in h. If no chain moves there is no h
// to go by, and a working chain is taken to move at least once in 100 draws.
Outcome test_stuck(const Analysed& parameter, std::span<const std::string> names) {
  const Draws& draws = parameter.draws;
  std::vector<std::size_t> stuck;
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    const std::span values = draws.chain(chain);
    if (std::ranges::all_of(values, [&](double x) { return same_value(x, values.front()); })) {
      stuck.push_back(chain);
    }
  }
  const auto length = static_cast<double>(draws.length());
  const auto count = static_cast<double>(stuck.size());
  double log_p = 0;
  std::string finding = "every chain moves";
  if (stuck.size() == draws.chains) {
    log_p = count * (length - 1) * std::log(0.99);
    finding = fmt::format("no chain moves in {} draws, yet they hold different values",
                          grouped(draws.length()));
  } else if (!stuck.empty()) {
    double squares = -count * square(length);
    for (std::size_t chain = 0; chain < draws.chains; ++chain) {
      for_each_hold(draws.chain(chain), [&](std::size_t first, std::size_t end) {
        squares += square(static_cast<double>(end - first));
      });
    }
    const double moving = size_of(draws.values) - count * length;
    log_p = stats::log_bonferroni(-square(moving) / squares * std::log1p(length / moving),
                                  static_cast<double>(draws.chains));
    finding = fmt::format(
        "{} stays at {:.6g} for all its {} draws, while the chains that move hold a value for "
        "about {:.3g}",
        names[stuck.front()], draws.chain(stuck.front()).front(), grouped(draws.length()),
        squares / moving);
  }
  return parameter.outcome(stuck_test, "chains that never move", count, log_p, finding);
}

}  // namespace assay::chains
