#include "src/chains/store.hpp"

#include <algorithm>
#include <bit>

namespace assay::chains {

// A piece is about a mebibyte, which is turned round within the cache.
Store::Store(std::size_t width)
    : width_(width),
      shift_(static_cast<unsigned>(std::bit_width(std::max<std::size_t>(8, (1 << 16) / width)))) {}

void Store::append(std::span<const double> rows) {
  while (!rows.empty()) {
    const std::size_t count = std::min(piece_rows(), rows.size() / width_);
    Piece piece{count, std::vector<double>(count * width_)};
    for (std::size_t column = 0; column < width_; ++column) {
      for (std::size_t row = 0; row < count; ++row) {
        piece.values[column * count + row] = rows[row * width_ + column];
      }
    }
    pieces_.push_back(std::move(piece));
    rows_ += count;
    rows = rows.subspan(count * width_);
  }
}

}  // namespace assay::chains
