#include "assay/estimators/bootstrap.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {
namespace {

void require_resampling(std::span<const double> data, const Resampling& resampling) {
  require_at_least("the size of the data", data.size(), 2);
  require_level(resampling.level);
  require_at_least(fmt::format("the number of resamples at level {}", resampling.level),
                   resampling.resamples,
                   static_cast<std::size_t>(std::ceil(2 / (1 - resampling.level) - 1 - 1e-9)));
}

// The k-th least of B values stands at the percentile k / (B + 1).
Interval central_percentiles(std::vector<double> values, double level) {
  if (std::ranges::any_of(values, [](double value) { return std::isnan(value); })) {
    throw Error("the statistic of a resample is NaN");
  }
  std::ranges::sort(values);
  const double rank = static_cast<double>(values.size() + 1) * (1 - level) / 2;
  const auto whole = std::max<std::size_t>(1, static_cast<std::size_t>(rank + 1e-9));
  const double part = rank - static_cast<double>(whole);
  const auto between = [part](double outer, double inner) {
    return part < 1e-9 || std::isinf(outer) ? outer : std::lerp(outer, inner, part);
  };
  return {between(values[whole - 1], values[whole]),
          between(values[values.size() - whole], values[values.size() - whole - 1])};
}

void draw_from(std::span<const double> data, std::span<double> sample, RandomBits& bits) {
  for (double& value : sample) {
    value = data[uniform_below(bits, data.size())];
  }
}

void draw_blocks(std::span<const double> series, const Blocks& blocks, std::span<double> sample,
                 RandomBits& bits) {
  const std::size_t size = series.size();
  for (std::size_t filled = 0; filled < size;) {
    std::size_t length = blocks.length;
    std::size_t place =
        blocks.scheme == Blocks::Scheme::disjoint ? length * uniform_below(bits, size / length)
        : blocks.scheme == Blocks::Scheme::moving ? uniform_below(bits, size - length + 1)
                                                  : uniform_below(bits, size);
    if (blocks.scheme == Blocks::Scheme::stationary) {
      length = 1 + static_cast<std::size_t>(-standard_exponential(bits) /
                                            std::log1p(-1 / static_cast<double>(length)));
    }
    for (const std::size_t end = std::min(size, filled + length); filled < end; ++filled) {
      sample[filled] = series[place];
      place = place + 1 == size ? 0 : place + 1;
    }
  }
}

}  // namespace

Estimate parametric_bootstrap(std::span<const double> data, const Statistic& statistic,
                              const std::function<void(std::span<double>, RandomBits&)>& simulate,
                              const Resampling& resampling, RandomBits bits) {
  require_resampling(data, resampling);
  std::vector<double> sample(data.size());
  std::vector<double> values(resampling.resamples);
  RunningMean spread;
  for (double& value : values) {
    simulate(sample, bits);
    value = statistic(sample);
    spread.add(value);
  }
  return {.value = statistic(data),
          .error = std::sqrt(spread.variance()),
          .interval = central_percentiles(std::move(values), resampling.level)};
}

Estimate percentile_bootstrap(std::span<const double> data, const Statistic& statistic,
                              const Resampling& resampling, RandomBits bits) {
  const auto simulate = [data](std::span<double> sample, RandomBits& source) {
    draw_from(data, sample, source);
  };
  return parametric_bootstrap(data, statistic, simulate, resampling, bits);
}

Estimate studentised_bootstrap(std::span<const double> data,
                               const std::function<Estimate(std::span<const double>)>& statistic,
                               const Resampling& resampling, RandomBits bits) {
  require_resampling(data, resampling);
  const Estimate whole = statistic(data);
  std::vector<double> sample(data.size());
  std::vector<double> pivots(resampling.resamples);
  RunningMean spread;
  for (double& pivot : pivots) {
    draw_from(data, sample, bits);
    const Estimate part = statistic(sample);
    pivot = part.value == whole.value ? 0 : (part.value - whole.value) / part.error;
    spread.add(part.value);
  }
  const Interval range = central_percentiles(std::move(pivots), resampling.level);
  return {.value = whole.value,
          .error = std::sqrt(spread.variance()),
          .interval = Interval{whole.value - range.high * whole.error,
                               whole.value - range.low * whole.error}};
}

Estimate residual_bootstrap(std::span<const double> responses, std::span<const double> fitted,
                            const Statistic& statistic, const Resampling& resampling,
                            RandomBits bits) {
  if (fitted.size() != responses.size()) {
    throw Error(fmt::format("there are {} responses, but {} fitted values", responses.size(),
                            fitted.size()));
  }
  std::vector<double> residuals(responses.size());
  std::ranges::transform(responses, fitted, residuals.begin(), std::minus());
  const double centre = mean_of(residuals).value;
  const auto simulate = [&](std::span<double> sample, RandomBits& source) {
    draw_from(residuals, sample, source);
    for (std::size_t i = 0; i < sample.size(); ++i) {
      sample[i] += fitted[i] - centre;
    }
  };
  return parametric_bootstrap(responses, statistic, simulate, resampling, bits);
}

Estimate block_bootstrap(std::span<const double> series, const Statistic& statistic,
                         const Blocks& blocks, const Resampling& resampling, RandomBits bits) {
  require_at_least("the length of a block", blocks.length, 1);
  if (blocks.length > series.size() / 2) {
    throw Error(fmt::format("a series of {} values does not hold two blocks of {}", series.size(),
                            blocks.length));
  }
  const auto simulate = [&](std::span<double> sample, RandomBits& source) {
    draw_blocks(series, blocks, sample, source);
  };
  return parametric_bootstrap(series, statistic, simulate, resampling, bits);
}

}  // namespace assay::estimators
