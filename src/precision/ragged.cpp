#include "src/precision/ragged.hpp"

#include <map>

namespace assay::precision {
namespace {

constexpr int least_digits = 4;

/// The different values whose first digit has one place.
struct Decade {
  double count = 0;
  /// By their decimals. Exact binary fractions such as 0.125 are short by nature, and left out.
  std::map<int, double> by_decimals;
};

// The fewest decimals that too many values have. One ends k places before the others with
// probability 10^-k. A Poisson count exceeds 16 and four times its mean less than once in 1e12.
std::optional<int> fewest_decimals(int exponent, const Decade& decade, const Precision& finest) {
  // A shortest form may stop where the type's own digits do.
  const int digits = std::min(finest.digits, finest.narrow() ? 6 : 15);
  const int usual = std::min(finest.decimals, digits - 1 - exponent);
  for (const auto& [decimals, count] : decade.by_decimals) {
    const auto longer = decade.by_decimals.find(decimals + 1);
    const double dropped = longer == decade.by_decimals.end() ? 0 : longer->second / 9;
    if (decimals < usual && std::max(decimals, decimals + exponent + 1) >= least_digits &&
        count > 16 + 4 * std::max(dropped, decade.count * std::pow(10.0, decimals - usual))) {
      return decimals;
    }
  }
  return std::nullopt;
}

}  // namespace

// Each short decade is covered either by a limit on decimals or by one on digits. The best pair of
// limits leaves the values the most digits in all.
std::optional<Precision> coarsest_rows(std::vector<Learner::Sample> samples,
                                       const Precision& finest) {
  std::ranges::sort(samples);
  samples.erase(std::ranges::unique(samples).begin(), samples.end());
  std::map<int, Decade> decades;
  for (const auto& [size, significant, decimals] : samples) {
    Decade& decade = decades[significant - decimals - 1];
    ++decade.count;
    const double scaled = std::ldexp(size, decimals);
    decade.by_decimals[decimals] += scaled == std::floor(scaled) ? 0 : 1;
  }
  std::map<int, int> shortest;
  std::vector<int> limits{finest.decimals};
  for (const auto& [exponent, decade] : decades) {
    if (const std::optional<int> decimals = fewest_decimals(exponent, decade, finest)) {
      limits.push_back(shortest[exponent] = *decimals);
    }
  }
  std::optional<Precision> best;
  double most_kept = -HUGE_VAL;
  for (const int limit : std::span(limits).first(shortest.empty() ? 0 : limits.size())) {
    Precision candidate{.digits = std::min(finest.digits, Precision::full_digits - 1),
                        .decimals = limit,
                        .ragged = true};
    for (const auto& [exponent, decimals] : shortest) {
      candidate.digits =
          decimals < limit ? std::min(candidate.digits, decimals + exponent + 1) : candidate.digits;
    }
    double kept = 0;
    for (const auto& [exponent, decade] : decades) {
      kept += decade.count * std::min(candidate.digits, limit + exponent + 1);
    }
    if (kept > most_kept && candidate.digits > 0) {
      most_kept = kept;
      candidate.maybe_single = finest.coarse();
      best = candidate;
    }
  }
  return best;
}

}  // namespace assay::precision
