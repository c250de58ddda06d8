#include "src/precision/pools.hpp"

#include <algorithm>
#include <cmath>
#include <optional>

namespace assay::precision {
namespace {

// Values may have been floats, however they are stored now, if none is too small for a float.
Cell pool_at_zero(std::span<const double> values) {
  const bool floats =
      std::ranges::none_of(values, [](double x) { return x != 0 && std::abs(x) < 0x1p-150; }) &&
      std::ranges::any_of(values, [](double x) { return std::abs(x) > 0x1p-80; });
  const double reach = floats ? float_underflow : double_underflow;
  return {-reach, reach};
}

// Within 64 roundings of an end. `inwards` is 1 for the lower end and -1 for the upper.
std::optional<Cell> pool_at_end(std::span<const double> values, const Precision& precision,
                                double end, double inwards) {
  const double reach = std::abs(end) * (precision.coarse() ? 0x1p-17 : 0x1p-46);
  if (reach == 0 || !std::isfinite(reach)) {
    return {};
  }
  const auto within = [&](double reaches) {
    return static_cast<std::size_t>(std::ranges::count_if(
        values, [&](double x) { return inwards * (x - end) <= reaches * reach; }));
  };
  const std::size_t nearest = within(1);
  if (nearest <= 4 * (within(2) - nearest) || within(1024) == values.size()) {
    return {};
  }
  const double inner = end + inwards * reach;
  const double step = precision.step(inner);
  const Cell last = precision.cell(std::round(inner / step) * step);
  return inwards > 0 ? Cell{end - reach, last.high} : Cell{last.low, end + reach};
}

}  // namespace

std::vector<Cell> pools_of(std::span<const double> values, const Precision& precision, Cell ends) {
  std::vector<Cell> pools{pool_at_zero(values)};
  for (const auto& pool : {pool_at_end(values, precision, ends.low, 1),
                           pool_at_end(values, precision, ends.high, -1)}) {
    if (pool) {
      pools.push_back(*pool);
    }
  }
  return pools;
}

Cell pooled_cell_of(double x, const Precision& precision, std::span<const Cell> pools) {
  Cell cell = precision.cell(x);
  for (const Cell& pool : pools) {
    if (pool.holds(x)) {
      cell = {std::min(cell.low, pool.low), std::max(cell.high, pool.high)};
    }
  }
  return cell;
}

void merge_pools(std::span<double> values, std::span<const Cell> pools) {
  for (const Cell& pool : pools) {
    double least = pool.high;
    for (const double x : values) {
      least = pool.holds(x) ? std::min(least, x) : least;
    }
    std::ranges::replace_if(values, [&](double x) { return pool.holds(x); }, least);
  }
}

}  // namespace assay::precision
