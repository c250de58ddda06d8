#include "tests_battery/chains/diagnostics.hpp"

#include <algorithm>
#include <cmath>
#include <functional>

#include "src/support/scratch.hpp"
#include "tests_battery/chains/autocovariance.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/rhat.hpp"

namespace assay::chains {
namespace {

// Antithetic chains can give any figure at all, so N log10(N) is the most that is reported.
double capped_size(double draws, double time) {
  return draws / std::max(time, 1 / std::log10(draws));
}

// Valid until the next such copy is made.
template <class Map = std::identity>
std::span<double> working_copy(std::span<const double> values, Map map = {}) {
  const std::span copy = scratch<double>(values.size());
  std::ranges::transform(values, copy.begin(), map);
  return copy;
}

// Geyer's initial monotone sequence, on autocorrelations that count the variance between chains.
// The first even lag that is left out counts once if it is positive, which steadies the estimate
// for antithetic chains. It overwrites the values.
double monotone_effective_size(std::span<double> values, std::size_t chains) {
  const std::size_t length = values.size() / chains;
  if (length < 3 || all_equal(values)) {
    return undefined;
  }
  const std::vector<double> means = centre_each(values, chains);
  Autocovariance covariance({values, chains});
  const auto n = static_cast<double>(length);
  const double within = covariance.at(0) * n / (n - 1);
  const double total = covariance.at(0) + (chains > 1 ? variance_of(means) : 0);
  const auto correlation = [&](std::size_t lag) {
    return 1 - (within - covariance.at(lag)) / total;
  };
  double even = 1;
  double pair = even + correlation(1);
  double least_pair = pair;
  double sum = 0;
  std::size_t lag = 0;
  while (lag + 5 < length && pair > 0) {
    least_pair = std::min(least_pair, pair);
    sum += least_pair;
    lag += 2;
    even = correlation(lag);
    pair = even + correlation(lag + 1);
  }
  // With no pair to sum, posterior takes the time to be 2.
  const double time = lag == 0 ? 2 : -1 + 2 * sum + (pair >= 0 || even > 0 ? even : 0);
  return capped_size(size_of(values), time);
}

double quantile_effective_size(const Halves& halves, double quantile) {
  const auto below = [quantile](double x) { return x <= quantile ? 1.0 : 0.0; };
  return monotone_effective_size(working_copy(halves.values, below), 2 * halves.chains);
}

// The estimates that take chains whole and unranked. They measure from the mean of all draws, so
// that chains which lie apart count for little.
void add_classical(Diagnostic& diagnostic, const Draws& draws, double unit) {
  const std::span values = unit == 1
                               ? working_copy(draws.values)
                               : working_copy(draws.values, [unit](double x) { return x / unit; });
  const double mean = mean_of(values);
  subtract(values, mean);
  const Draws centred{values, draws.chains};
  const double count = size_of(values);
  Autocovariance covariance(centred);
  const double variance = covariance.at(0) * count / (count - 1);
  diagnostic.mean = mean * unit;
  diagnostic.sd = std::sqrt(variance) * unit;
  diagnostic.gelman_rubin = scale_reduction(centred);
  if (draws.length() >= 4) {
    const auto batch = static_cast<std::size_t>(std::sqrt(static_cast<double>(draws.length())));
    // Chains that stand still would be credited with a draw for each batch.
    diagnostic.ess_batch_means =
        none_moves(draws)
            ? undefined
            : capped_size(count, static_cast<double>(batch) *
                                     variance_of(block_means(centred, batch)) / variance);
    diagnostic.ess_geyer =
        capped_size(count, positive_sequence(covariance).variance / covariance.at(0));
  }
}

}  // namespace

Diagnostic diagnose(std::string name, const Draws& draws) {
  return diagnose(std::move(name), draws,
                  cut_in_halves(draws, scores_for(draws.chains, draws.length())));
}

Diagnostic diagnose(std::string name, const Draws& draws, const Halves& halves) {
  const auto unless_undefined = [](double a, double b, double choice) {
    return std::isnan(a) || std::isnan(b) ? undefined : choice;
  };
  const std::size_t parts = 2 * draws.chains;
  const double bulk = scale_reduction({halves.bulk, parts});
  const double folded = scale_reduction({halves.folded, parts});
  const double lower = quantile_effective_size(halves, halves.quantile_5);
  const double upper = quantile_effective_size(halves, halves.quantile_95);
  Diagnostic diagnostic{.name = std::move(name),
                        .constant = all_equal(draws.values),
                        .rhat = unless_undefined(bulk, folded, std::max(bulk, folded)),
                        .ess_bulk = monotone_effective_size(working_copy(halves.bulk), parts),
                        .ess_tail = unless_undefined(lower, upper, std::min(lower, upper)),
                        .gelman_rubin = undefined,
                        .ess_batch_means = undefined,
                        .ess_geyer = undefined};
  if (halves.values.empty()) {
    diagnostic.mean = mean_of(draws.values);
    diagnostic.sd = std::sqrt(variance_of(draws.values));
  } else {
    add_classical(diagnostic, draws, halves.unit);
  }
  diagnostic.mcse_mean =
      diagnostic.sd / std::sqrt(monotone_effective_size(working_copy(halves.values), parts));
  return diagnostic;
}

bool none_moves(const Draws& draws) {
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    if (!all_equal(draws.chain(chain))) {
      return false;
    }
  }
  return true;
}

double effective_size(const Draws& draws) {
  return all_finite(draws.values)
             ? monotone_effective_size(working_copy(draws.values), draws.chains)
             : undefined;
}

}  // namespace assay::chains
