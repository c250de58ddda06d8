// The bootstrap. Each method gives the statistic of the data, the standard deviation of its
// resampled values, and an interval from their percentiles.
#pragma once

#include "assay/estimators/estimate.hpp"

namespace assay::estimators {

using Statistic = std::function<double(std::span<const double> data)>;

struct Resampling {
  /// Percentiles are order statistics when (resamples + 1)(1 - level) / 2 is whole. That product
  /// must be at least 1.
  std::size_t resamples = 999;
  double level = 0.95;
};

Estimate percentile_bootstrap(std::span<const double> data, const Statistic& statistic,
                              const Resampling& resampling, RandomBits bits);

/// The interval comes from the percentiles of (resampled value - value) / resampled error.
Estimate studentised_bootstrap(std::span<const double> data,
                               const std::function<Estimate(std::span<const double>)>& statistic,
                               const Resampling& resampling, RandomBits bits);

/// `simulate` fills a sample from the model that was fitted to the data.
Estimate parametric_bootstrap(std::span<const double> data, const Statistic& statistic,
                              const std::function<void(std::span<double>, RandomBits&)>& simulate,
                              const Resampling& resampling, RandomBits bits);

/// Adds resampled, centred residuals to the fitted responses.
Estimate residual_bootstrap(std::span<const double> responses, std::span<const double> fitted,
                            const Statistic& statistic, const Resampling& resampling,
                            RandomBits bits);

struct Blocks {
  /// Where a block may start: at multiples of the length, wherever it fits, or anywhere on the data
  /// joined into a circle. Stationary blocks are circular, with geometric lengths of this mean.
  enum class Scheme : std::uint8_t { disjoint, moving, circular, stationary };

  std::size_t length = 1;
  Scheme scheme = Scheme::circular;
};

/// For a stationary series.
Estimate block_bootstrap(std::span<const double> series, const Statistic& statistic,
                         const Blocks& blocks, const Resampling& resampling, RandomBits bits);

}  // namespace assay::estimators
