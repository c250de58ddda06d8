#include <fmt/format.h>

#include <numeric>

#include "assay/error.hpp"
#include "assay/estimators/monte_carlo.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/estimators/common.hpp"

namespace assay::estimators {
namespace {

std::size_t count_strata(const Integral& integral, const Strata& strata, std::size_t size) {
  if (strata.slices.size() > integral.dimension) {
    throw Error(fmt::format("{} axes are sliced, but the integral has only {}",
                            strata.slices.size(), integral.dimension));
  }
  std::size_t count = 1;
  for (const std::size_t slices : strata.slices) {
    require_at_least("the number of slices", slices, 1);
    if (slices > size / 2 / count) {
      throw Error(fmt::format("a size of {} does not give every stratum two draws", size));
    }
    count *= slices;
  }
  return count;
}

// Two draws for each stratum, and the rest in proportion to the shares.
std::vector<std::size_t> allocate_draws(const std::vector<double>& shares, std::size_t size) {
  const double total = std::accumulate(shares.begin(), shares.end(), 0.0);
  const auto spare = static_cast<double>(size - 2 * shares.size());
  std::vector<std::size_t> draws(shares.size());
  double reached = 0;
  std::size_t given = 0;
  for (std::size_t k = 0; k < shares.size(); ++k) {
    reached += shares[k];
    const auto due = static_cast<std::size_t>(std::round(spare * reached / total));
    draws[k] = 2 + due - given;
    given = due;
  }
  return draws;
}

std::vector<RunningMean> sample_strata(const Integral& integral, const Strata& strata,
                                       const std::vector<std::size_t>& draws, RandomBits& bits) {
  std::vector<RunningMean> values(draws.size());
  std::vector<double> point(integral.dimension);
  std::vector<double> corner(strata.slices.size());
  for (std::size_t stratum = 0; stratum < draws.size(); ++stratum) {
    std::size_t rest = stratum;
    for (std::size_t axis = 0; axis < corner.size(); ++axis) {
      corner[axis] = static_cast<double>(rest % strata.slices[axis]);
      rest /= strata.slices[axis];
    }
    for (std::size_t i = 0; i < draws[stratum]; ++i) {
      fill_uniform(point, bits);
      for (std::size_t axis = 0; axis < corner.size(); ++axis) {
        point[axis] =
            inside_unit((corner[axis] + point[axis]) / static_cast<double>(strata.slices[axis]));
      }
      values[stratum].add(integral.function(point));
    }
  }
  return values;
}

}  // namespace

Estimate stratified(const Integral& integral, const Strata& strata, std::size_t size,
                    RandomBits bits) {
  require_at_least("the size", size, 2);
  const std::size_t count = count_strata(integral, strata, size);
  const auto parts = static_cast<double>(count);
  std::vector<double> shares(count, 1.0);
  if (strata.pilot > 0) {
    require_at_least("the pilot", strata.pilot, 2 * count);
    const auto pilot = sample_strata(integral, strata, allocate_draws(shares, strata.pilot), bits);
    std::vector<double> spreads(count);
    std::ranges::transform(pilot, spreads.begin(),
                           [](const RunningMean& one) { return std::sqrt(one.variance()); });
    const double mean = std::accumulate(spreads.begin(), spreads.end(), 0.0) / parts;
    // A tenth is shared equally, lest a stratum that seemed constant be starved.
    for (std::size_t k = 0; k < count && mean > 0 && std::isfinite(mean); ++k) {
      shares[k] = 0.1 + 0.9 * spreads[k] / mean;
    }
  }
  double sum = 0;
  double variance = 0;
  double noise = 0;
  for (const RunningMean& one :
       sample_strata(integral, strata, allocate_draws(shares, size), bits)) {
    const auto draws = static_cast<double>(one.count());
    sum += one.mean();
    variance += one.variance() / draws;
    noise += std::pow(one.variance() / draws, 2) / (draws - 1);
  }
  return {.value = sum / parts,
          .error = std::sqrt(variance) / parts,
          .degrees = noise > 0 ? std::max(1.0, variance * variance / noise) : 1,  // Satterthwaite's
          .evaluations = size + strata.pilot};
}

Estimate latin_hypercube(const Integral& integral, std::size_t size, std::size_t designs,
                         RandomBits bits) {
  require_at_least("the number of designs", designs, 2);
  require_at_least("the size", size, designs);
  const std::size_t points = size / designs;
  // Each axis deals its slabs like cards. Any order of the pack will do for the next design.
  std::vector<double> pack(points);
  std::iota(pack.begin(), pack.end(), 0.0);
  std::vector<std::vector<double>> slabs(integral.dimension, pack);
  std::vector<double> point(integral.dimension);
  RunningMean means;
  for (std::size_t design = 0; design < designs; ++design) {
    RunningMean values;
    for (std::size_t i = 0; i < points; ++i) {
      for (std::size_t axis = 0; axis < point.size(); ++axis) {
        std::swap(slabs[axis][i], slabs[axis][i + uniform_below(bits, points - i)]);
        point[axis] = inside_unit((slabs[axis][i] + bits.uniform()) / static_cast<double>(points));
      }
      values.add(integral.function(point));
    }
    means.add(values.mean());
  }
  return means.estimate(points);
}

}  // namespace assay::estimators
