// The cells between chosen ranks of a reference sample, the draws that fall in each, and how to
// say where the two samples differ. Edges count from 1, and cell i lies between edges i and i + 1.
#pragma once

#include <cmath>
#include <cstdint>
#include <span>
#include <string>
#include <utility>
#include <vector>

#include "tests_battery/sampler/common_scale.hpp"
#include "tests_battery/sampler/scalar_tests.hpp"

namespace assay::sampler {

class RankCells {
 public:
  /// The scale must outlive this.
  explicit RankCells(const CommonScale& scale) : scale_(scale) {}

  /// Comes first, with the reference's keys.
  void choose_edges(std::span<const std::int64_t> sorted, stats::Noise& noise);

  /// Returns the draw's cell. One that lies `beyond` its key comes after all that equal the key.
  std::size_t add(std::int64_t key, bool beyond, stats::Noise& noise);

  [[nodiscard]] std::size_t edges() const { return edges_.size(); }

  /// The rank of each edge, with 0 before them and the reference's size + 1 after them.
  [[nodiscard]] const std::vector<double>& ranks() const { return ranks_; }

  /// The draws below each rank.
  [[nodiscard]] std::vector<double> running_counts() const;

  /// The shares of both samples below an edge, or above it.
  [[nodiscard]] std::string describe_edge(std::size_t edge, bool upper) const;

  /// The same from edge `start`, or from the least value if that is 0, to edge `end`.
  [[nodiscard]] std::string describe_class(std::size_t start, std::size_t end) const;

  void plot(Result& result) const;

 private:
  /// A key of the reference with its noise.
  using Edge = std::pair<std::int64_t, double>;

  /// The draws between two edges, and those of them that have the key of either edge.
  struct Cell {
    double count = 0;
    double at_start = 0;
    double at_end = 0;
  };

  /// Of the draws and of the reference.
  struct Shares {
    double found = 0;
    double expected = 0;

    [[nodiscard]] double gap() const { return std::abs(found - expected); }
  };

  /// The numbers of the first and the last edge with this one's key.
  [[nodiscard]] std::pair<std::size_t, std::size_t> edges_like(std::size_t edge) const;

  /// The shares below an edge's value, or `with` it. Findings give these, which no noise has split.
  [[nodiscard]] Shares shares_up_to(std::size_t edge, bool with) const;

  /// With enough digits to tell it from the neighbouring edges.
  [[nodiscard]] std::string value_text(std::size_t edge) const;

  const CommonScale& scale_;
  double size_ = 0;
  double total_ = 0;
  std::vector<Edge> edges_;
  std::vector<double> ranks_;
  /// For each edge, the reference's values below its key, and those up to it.
  std::vector<std::pair<double, double>> runs_;
  std::vector<Cell> cells_;
};

}  // namespace assay::sampler
