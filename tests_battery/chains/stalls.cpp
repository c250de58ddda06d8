#include "tests_battery/chains/stalls.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/support/text.hpp"
#include "tests_battery/chains/moments.hpp"

namespace assay::chains {
namespace {

// A run of equal draws.
struct Hold {
  std::size_t first = 0;
  std::size_t length = 0;
  double value = 0;
};

struct HoldSums {
  void add(double length) {
    draws += length;
    squares += square(length);
  }

  // The mean, over the draws, of the length of their hold.
  [[nodiscard]] double usual() const { return draws > 0 ? squares / draws : 0; }

  double draws = 0;
  double squares = 0;
};

Hold longest_hold(std::span<const double> chain) {
  Hold longest;
  for_each_hold(chain, [&](std::size_t first, std::size_t end) {
    if (end - first >= longest.length) {
      longest = {first, end - first, chain[first]};
    }
  });
  return longest;
}

// The other holds, of any value and of this one. Chains may all freeze alike, so each one's longest
// is left out.
std::pair<HoldSums, HoldSums> other_holds(const Draws& draws, std::span<const Hold> longest,
                                          double value) {
  HoldSums all;
  HoldSums alike;
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    const std::span values = draws.chain(chain);
    for_each_hold(values, [&](std::size_t first, std::size_t end) {
      if (first != longest[chain].first) {
        all.add(static_cast<double>(end - first));
        alike.add(same_value(values[first], value) ? static_cast<double>(end - first) : 0);
      }
    });
  }
  return {all, alike};
}

// A hold of L draws is a freeze if it lasts 30 usual holds h, or 10 if it ends the chain at inf or
// nan. As in the test "stuck", it counts as (M / h) log(1 + L / M) of them if h rests on M draws.
// A state that is always held for long, such as the spike of a spike and slab, has an h of its own.
std::string find_freeze(const Draws& draws, std::span<const std::string> names) {
  const std::size_t length = draws.length();
  std::vector<Hold> longest(draws.chains);
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    longest[chain] = longest_hold(draws.chain(chain));
  }
  const auto is_last = [&](const Hold& hold) { return hold.first + hold.length == length; };
  const auto limit = [&](const Hold& hold) {
    return is_last(hold) && !std::isfinite(hold.value) ? 10.0 : 30.0;
  };
  const auto excess = [&](const Hold& hold) {
    return static_cast<double>(hold.length) / limit(hold);
  };
  const auto worst = std::ranges::max_element(longest, {}, excess);
  if (excess(*worst) < 1) {
    return "";
  }
  const auto [all, alike] = other_holds(draws, longest, worst->value);
  const double usual = std::max(all.usual(), alike.usual());
  if (all.draws == 0 ||
      all.draws / usual * std::log1p(static_cast<double>(worst->length) / all.draws) <
          limit(*worst)) {
    return "";
  }
  return fmt::format("{} stays at {:.6g} for {}, where a value is usually held for about {:.3g}",
                     names[static_cast<std::size_t>(worst - longest.begin())], worst->value,
                     is_last(*worst) ? fmt::format("its last {} draws", grouped(worst->length))
                                     : fmt::format("{} draws from draw {}", grouped(worst->length),
                                                   grouped(worst->first + 1)),
                     usual);
}

constexpr std::size_t parts_of_half = 4;

// The mean size of a move in each eighth of each chain, over that of the upper quartile of eighths.
// It is NaN for an eighth with too few moves to tell.
std::vector<double> relative_moves(const Draws& halves) {
  constexpr double least_moves = 20;
  const std::size_t length = halves.length() / parts_of_half;
  std::vector<double> sizes(halves.chains * parts_of_half, undefined);
  std::vector<double> known;
  for (std::size_t part = 0; part < sizes.size(); ++part) {
    const std::span values =
        halves.chain(part / parts_of_half).subspan(part % parts_of_half * length, length);
    double distance = 0;
    double moves = 0;
    for (std::size_t t = 1; t < length; ++t) {
      distance += std::abs(values[t] - values[t - 1]);
      moves += values[t] != values[t - 1] ? 1 : 0;
    }
    if (moves >= least_moves) {
      sizes[part] = known.emplace_back(distance / moves);
    }
  }
  std::ranges::sort(known);
  const double usual = known.empty() ? undefined : quantile_of(known, 0.75);
  std::ranges::transform(sizes, sizes.begin(), [usual](double size) { return size / usual; });
  return sizes;
}

// Moves must be small both in value and in rank: a sound chain makes the first kind where its law
// is dense, and the second in a heavy tail.
std::string find_crawl(const Halves& halves, std::span<const std::string> names) {
  const auto small = [](double size) { return size < 0.1; };
  const std::vector<double> by_value =
      relative_moves({halves.values.empty() ? halves.bulk : halves.values, 2 * halves.chains});
  if (std::ranges::none_of(by_value, small)) {
    return "";
  }
  const std::vector<double> by_rank = relative_moves({halves.bulk, 2 * halves.chains});
  for (std::size_t part = 0; part < by_value.size(); ++part) {
    if (small(by_value[part]) && small(by_rank[part])) {
      constexpr std::size_t parts = 2 * parts_of_half;
      return fmt::format("{} barely moves from about draw {}, in steps {:.2g} times the usual size",
                         names[part / parts],
                         grouped(part % parts * halves.bulk.size() / by_value.size() + 1),
                         by_value[part]);
    }
  }
  return "";
}

}  // namespace

std::string find_stall(const Analysed& parameter, std::span<const std::string> names) {
  if (parameter.halves.bulk.empty()) {
    return "";
  }
  std::string freeze = find_freeze(parameter.draws, names);
  return freeze.empty() ? find_crawl(parameter.halves, names) : freeze;
}

}  // namespace assay::chains
