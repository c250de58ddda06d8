#include "tests_battery/mcmc/walker.hpp"

#include <fmt/format.h>

#include <cmath>

#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {

const judge::Test support_test{
    "support", "The kernel reaches states that the target rules out.",
    "Every state must be finite, and the second and last state of each chain must have positive "
    "density. A state that rounding to float32 could have put outside is allowed."};

namespace {

bool all_finite(Point values) {
  return std::ranges::all_of(values, [](double x) { return std::isfinite(x); });
}

double as_float32(double x) {
  return std::abs(x) < 1e38 ? static_cast<double>(static_cast<float>(x)) : x;
}

}  // namespace

bool Walker::advance(State& state, RandomBits& bits) const {
  step(state, bits);
  return all_finite(watched(state));
}

bool Walker::outside(Point state) const {
  if (!all_finite(watched(state))) {
    return true;
  }
  if (height(state) > -HUGE_VAL) {
    return false;
  }
  State nudged(state.begin(), state.end());
  for (std::size_t i = 0; i < names.size(); ++i) {
    for (const double sign : {-1.0, 1.0}) {
      nudged[i] = state[i] + sign * (1e-6 * std::abs(state[i]) + 1e-37);
      if (height(nudged) > -HUGE_VAL) {
        return false;
      }
    }
    nudged[i] = state[i];
  }
  return true;
}

Walker target_walker(const Target& target, Step step) {
  return {.names = target.names,
          .draw =
              [draw = target.draw, size = target.dimension](State& state, RandomBits& bits) {
                state.resize(size);
                draw(state, bits);
              },
          .step = [step = std::move(step)](State& state, RandomBits& bits) { step(state, bits); },
          .height = target.log_density,
          .height_name = "the log-density"};
}

void Strays::add(Point start, Point stray) {
  if (count++ == 0) {
    first = fmt::format("from {} to {}", targets::describe_state(start),
                        targets::describe_state(stray));
  }
}

void Strays::add(const Strays& others) {
  first = count == 0 ? others.first : first;
  count += others.count;
}

Outcome Strays::outcome(std::string statistic, std::uint64_t chains) const {
  Outcome outcome = support_test.outcome(
      std::move(statistic), static_cast<double>(count), count > 0 ? stats::log_zero : 0,
      count > 0 ? fmt::format("{} of {} chains reached a state that has no density, the first {}",
                              grouped(count), grouped(chains), first)
                : "every state that was looked at has positive density");
  outcome.count = chains;
  return outcome;
}

void match_precision(std::span<double> start, Point next) {
  if (std::ranges::all_of(next, [](double x) { return x == as_float32(x); })) {
    std::ranges::transform(start, start.begin(), as_float32);
  }
}

}  // namespace assay::mcmc
