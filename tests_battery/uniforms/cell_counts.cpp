#include "tests_battery/uniforms/cell_counts.hpp"

#include <fmt/format.h>

#include <cmath>
#include <numeric>

namespace assay::uniforms {
namespace {

// An edge, with the digits that tell it from another place in the law.
std::string edge_text(const Partition& partition, std::size_t edge, std::size_t other) {
  const double value = partition.edge_value(edge);
  const double distance = std::abs(value - partition.edge_value(other));
  const double ratio = distance > 0 && std::isfinite(distance) ? std::abs(value) / distance : 1;
  return fmt::format("{:.{}g}", value,
                     std::clamp(3 + static_cast<int>(std::log10(ratio + 1)), 3, 17));
}

std::string integer_claim(const Partition& partition, std::size_t first, std::size_t end) {
  while (end > first + 1 && partition.mass(first) == 0) {
    ++first;
  }
  while (end > first + 1 && partition.mass(end - 1) == 0) {
    --end;
  }
  const std::int64_t low = partition.edge(first).key + 1;
  const std::int64_t high = partition.edge(end).key;
  const laws::Law& law = partition.law();
  if (std::max(static_cast<double>(low), law.low) ==
          std::min(static_cast<double>(high), law.high) &&
      std::abs(static_cast<double>(high)) < 0x1p53) {
    return fmt::format("equal {}", std::max(static_cast<double>(low), law.low));
  }
  return partition.edge(first).split.lower < 1e-18 ? fmt::format("are at most {}", high)
         : partition.edge(end).split.upper < 1e-18 ? fmt::format("are at least {}", low)
                                                   : fmt::format("lie from {} to {}", low, high);
}

}  // namespace

double CellCounts::count(std::size_t first, std::size_t end) const {
  const auto some = std::span(counts).subspan(first, end - first);
  return static_cast<double>(std::reduce(some.begin(), some.end()));
}

std::string CellCounts::describe(std::size_t first, std::size_t end) const {
  const auto far = [this](std::size_t edge) {
    return partition.cell_at(partition.edge(edge).split.lower < 0.5 ? 3ULL << 62 : 1ULL << 62);
  };
  const std::string claim =
      partition.law().discrete() ? integer_claim(partition, first, end)
      : first == 0               ? "lie below " + edge_text(partition, end, far(end))
      : end == partition.cells()
          ? "lie above " + edge_text(partition, first, far(first))
          : fmt::format("lie between {} and {}", edge_text(partition, first, end),
                        edge_text(partition, end, first));
  return describe_shares(count(first, end) / total, partition.mass(first, end), "draws", claim);
}

std::string CellCounts::describe_words(std::uint64_t first, std::uint64_t last) const {
  const std::size_t low = first == 0 ? 0 : partition.cell_at(first);
  const std::size_t high = ~last == 0 ? partition.cells() : partition.cell_at(last) + 1;
  std::pair best{low, high};
  double most = -1;
  for (const std::size_t start : {low, first == 0 ? low : low + 1}) {
    for (const std::size_t end : {high, ~last == 0 ? high : high - 1}) {
      if (start < end) {
        const double mass = partition.mass(start, end);
        const double score = std::abs(count(start, end) - total * mass) /
                             std::sqrt(total * mass * std::max(0.0, 1 - mass) + 1e-9);
        best = score > most ? std::pair(start, end) : best;
        most = std::max(most, score);
      }
    }
  }
  return describe(best.first, best.second);
}

}  // namespace assay::uniforms
