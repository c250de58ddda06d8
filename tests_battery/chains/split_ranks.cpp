#include "tests_battery/chains/split_ranks.hpp"

#include <algorithm>
#include <cmath>

#include "tests_battery/chains/moments.hpp"

namespace assay::chains {
namespace {

// Any middle draws come last: they count towards the quantiles, but get no rank.
std::vector<double> halves_then_middles(const Draws& draws, std::vector<double> values) {
  const std::size_t half = draws.length() / 2;
  values.clear();
  values.reserve(draws.values.size());
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    for (const std::span part : {draws.chain(chain).first(half), draws.chain(chain).last(half)}) {
      values.insert(values.end(), part.begin(), part.end());
    }
  }
  for (std::size_t chain = 0; values.size() < draws.values.size(); ++chain) {
    values.push_back(draws.chain(chain)[half]);
  }
  return values;
}

void keep_places_below(Sorted& sorted, std::size_t count) {
  if (count == sorted.places.size()) {
    return;
  }
  for (std::size_t from = 0, to = 0; to < count; ++from) {
    if (sorted.places[from] < count) {
      sorted.places[to] = sorted.places[from];
      sorted.values[to++] = sorted.values[from];
    }
  }
  sorted.resize(count);
}

}  // namespace

NormalScores scores_for(std::size_t chains, std::size_t length) {
  return NormalScores(chains * (length - length % 2));
}

Halves cut_in_halves(const Draws& draws, const NormalScores& scores, Halves spare) {
  Halves halves;
  halves.chains = draws.chains;
  const bool finite = all_finite(draws.values);
  if (draws.length() < 2 || all_equal(draws.values) ||
      (!finite && std::ranges::any_of(draws.values, [](double x) { return std::isnan(x); }))) {
    return halves;
  }
  std::vector<double> values = halves_then_middles(draws, std::move(spare.values));
  halves.sorted = sort_with_places(values, std::move(spare.sorted));
  Sorted& sorted = halves.sorted;
  const double median = median_of(sorted.values);
  if (finite) {
    const int exponent = std::ilogb(std::max(-sorted.values.front(), sorted.values.back()));
    halves.unit = std::abs(exponent) < 100 ? 1 : std::ldexp(1.0, exponent);
    halves.quantile_5 = quantile_of(sorted.values, 0.05) / halves.unit;
    halves.quantile_95 = quantile_of(sorted.values, 0.95) / halves.unit;
  }
  const std::size_t kept = draws.chains * (draws.length() - draws.length() % 2);
  keep_places_below(sorted, kept);
  halves.bulk = scores.of(sorted, std::move(spare.bulk));
  if (std::isfinite(median)) {
    halves.distances = fold(sorted, median, std::move(spare.distances));
    halves.folded = scores.of(halves.distances, std::move(spare.folded));
  }
  if (finite) {
    values.resize(kept);
    if (halves.unit != 1) {
      std::ranges::transform(values, values.begin(), [&](double x) { return x / halves.unit; });
    }
    halves.values = std::move(values);
  }
  return halves;
}

Halves cut_with_nan_on_top(const Draws& draws, const NormalScores& scores) {
  std::vector<double> values(draws.values.size());
  std::ranges::transform(draws.values, values.begin(),
                         [](double x) { return std::isnan(x) ? HUGE_VAL : x; });
  return cut_in_halves({values, draws.chains}, scores);
}

}  // namespace assay::chains
