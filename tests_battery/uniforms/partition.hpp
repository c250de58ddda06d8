// From values to exact uniforms, without a call of the cdf for each.
#pragma once

#include <cstdint>
#include <span>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/laws/law.hpp"
#include "src/precision/resolution.hpp"
#include "src/stats/noise.hpp"
#include "tests_battery/uniforms/uniform_tests.hpp"

namespace assay::uniforms {

using precision::Resolution;

/// Cuts a law into about 4,000 cells, finer towards the tails, with edges where stored values round
/// apart. A value becomes the cdf at its cell's start plus a private uniform share of the cell's
/// mass. That is exactly uniform for any law, atoms and underflow included. It takes some
/// milliseconds to make and 5 ns a value to use. Threads may share it.
class Partition {
 public:
  /// Cell i holds the keys above edge i, up to edge i + 1. The key of a real is its `ordered_key`,
  /// and that of an integer is itself.
  struct Edge {
    std::int64_t key = 0;
    laws::Split split{};
    /// The mass that rounding may carry across it.
    double blur = 0;
  };

  Partition(laws::Law law, const Resolution& resolution);

  /// A value outside the support goes to the nearest cell, and NaN to the last.
  void to_words(std::span<const double> values, stats::Noise& noise,
                std::span<std::uint64_t> words) const;

  /// `base` with the blur and the values of this partition, which must outlive it.
  [[nodiscard]] Settings settings(Settings base) const;

  [[nodiscard]] const laws::Law& law() const { return law_; }
  [[nodiscard]] const Resolution& resolution() const { return resolution_; }

  /// The two steps of the above, for callers that also count the cells.
  void to_cells(std::span<const std::int64_t> keys, std::span<std::uint32_t> cells) const;
  void to_words(std::span<const std::uint32_t> cells, stats::Noise& noise,
                std::span<std::uint64_t> words) const;

  [[nodiscard]] std::size_t cells() const { return edges_.size() - 1; }
  [[nodiscard]] const Edge& edge(std::size_t index) const { return edges_[index]; }
  /// An edge as a number, within the support.
  [[nodiscard]] double edge_value(std::size_t edge) const;
  /// Of the cells from `first` up to, but without, `end`.
  [[nodiscard]] double mass(std::size_t first, std::size_t end) const {
    return laws::mass_between(edges_[first].split, edges_[end].split);
  }
  [[nodiscard]] double mass(std::size_t cell) const { return mass(cell, cell + 1); }

  [[nodiscard]] std::size_t cell_at(std::uint64_t word) const;
  /// The value this share of the way through a cell, and at a uniform.
  [[nodiscard]] double value_within(std::size_t cell, double share) const;
  [[nodiscard]] double value_at(std::uint64_t word) const;

  /// How far a correct sampler's cdf may be from the law's: anywhere, and at the end of a tail.
  [[nodiscard]] double blur() const { return blur_ + resolution_.source_step() + law_.error; }
  [[nodiscard]] double tail_blur(double mass, bool upper) const;

 private:
  laws::Law law_;
  Resolution resolution_;
  std::vector<Edge> edges_;
  /// The first word of each cell, and the last key of each, padded to a power of two.
  std::vector<std::uint64_t> starts_;
  std::vector<std::int64_t> search_keys_;
  double blur_ = 0;
};

}  // namespace assay::uniforms
