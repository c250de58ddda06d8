#pragma once

#include "tests_battery/chains/moments.hpp"

namespace assay::chains {

/// On the normal scores of the ranks of half chains, this is the R-hat of Vehtari, Gelman, Simpson,
/// Carpenter and Bürkner (arXiv:1903.08008).
/// R² = 1 - 1/n + B/(nW), with W the mean variance within chains and B/n the variance of their
/// means.
inline double scale_reduction(const Draws& draws) {
  if (draws.values.empty()) {
    return undefined;
  }
  std::vector<double> means(draws.chains);
  double squares = 0;
  for (std::size_t chain = 0; chain < draws.chains; ++chain) {
    const double mean = mean_of(draws.chain(chain));
    means[chain] = mean;
    squares += sum_of(draws.chain(chain), [mean](double x) { return square(x - mean); });
  }
  const double within = squares / static_cast<double>(draws.values.size() - draws.chains);
  return std::sqrt(1 - 1 / static_cast<double>(draws.length()) + variance_of(means) / within);
}

}  // namespace assay::chains
