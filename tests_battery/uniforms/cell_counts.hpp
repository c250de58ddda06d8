#pragma once

#include <cstdint>
#include <string>
#include <vector>

#include "tests_battery/uniforms/partition.hpp"

namespace assay::uniforms {

/// How many draws fell in each cell of a partition.
struct CellCounts {
  explicit CellCounts(const Partition& cells) : partition(cells), counts(cells.cells()) {}

  /// In the cells from `first` up to, but without, `end`.
  [[nodiscard]] double count(std::size_t first, std::size_t end) const;

  /// "3.1e-4 of draws lie above 3.44, expected 2.9e-4" for those cells.
  [[nodiscard]] std::string describe(std::size_t first, std::size_t end) const;

  /// The same for the whole cells near a range of words whose count stands out most.
  [[nodiscard]] std::string describe_words(std::uint64_t first, std::uint64_t last) const;

  /// The histogram over the law's density or masses, the quantiles, and the tails. Where the law
  /// has no mass the cells are too wide to draw from, so `sorted` has some of the draws themselves.
  [[nodiscard]] std::vector<Plot> plots(std::span<const double> sorted) const;

  const Partition& partition;
  std::vector<std::uint64_t> counts;
  double total = 0;
};

}  // namespace assay::uniforms
