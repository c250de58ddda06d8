#pragma once

#include <cstddef>

#include <span>
#include <vector>

#include "src/support/buffer_pool.hpp"

namespace assay::chains {

/// Rows of numbers, kept so that a column is quick to copy out. They lie in pieces of a fixed
/// number of rows, column by column, and never move as more arrive.
class Store {
 public:
  explicit Store(std::size_t width);

  /// The rows that make a piece. Only the last call of `append` may give a part of one.
  [[nodiscard]] std::size_t piece_rows() const { return std::size_t{1} << shift_; }

  void append(std::span<const double> rows);

  [[nodiscard]] std::size_t rows() const { return rows_; }

  [[nodiscard]] double at(std::size_t row, std::size_t column) const {
    const Piece& piece = pieces_[row >> shift_];
    return piece.values[column * piece.rows + (row & (piece_rows() - 1))];
  }

 private:
  struct Piece {
    std::size_t rows = 0;
    double* values = nullptr;
  };

  double* take_room(std::size_t count);

  std::size_t width_;
  unsigned shift_;
  std::size_t rows_ = 0;
  std::vector<Piece> pieces_;
  /// The memory of the pieces, and what is left of the last slab.
  BufferPool pool_;
  std::vector<BufferPool::Buffer> slabs_;
  std::span<double> room_;
};

}  // namespace assay::chains
