#include "src/subjects/chains/store.hpp"

#include <algorithm>
#include <bit>
#include <utility>

namespace assay::chains {

// A piece is about a mebibyte, which is turned round within the cache.
Store::Store(std::size_t width)
    : width_(width),
      shift_(static_cast<unsigned>(std::bit_width(std::max<std::size_t>(8, (1 << 16) / width)))) {}

// Page faults would cost as much as the reading, so later slabs are large enough for huge pages.
double* Store::take_room(std::size_t count) {
  if (room_.size() < count) {
    const std::size_t size = slabs_.empty() ? count : 8 * count;
    slabs_.push_back(pool_.take(size));
    room_ = {reinterpret_cast<double*>(slabs_.back().get()), size};
  }
  return std::exchange(room_, room_.subspan(count)).data();
}

void Store::append(std::span<const double> rows) {
  while (!rows.empty()) {
    const std::size_t count = std::min(piece_rows(), rows.size() / width_);
    const Piece piece{count, take_room(count * width_)};
    for (std::size_t column = 0; column < width_; ++column) {
      for (std::size_t row = 0; row < count; ++row) {
        piece.values[column * count + row] = rows[row * width_ + column];
      }
    }
    pieces_.push_back(piece);
    rows_ += count;
    rows = rows.subspan(count * width_);
  }
}

}  // namespace assay::chains
