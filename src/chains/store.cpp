#include "src/chains/store.hpp"

#include <sys/mman.h>

#include <algorithm>
#include <bit>
#include <new>
#include <utility>

namespace assay::chains {

// A piece is about a mebibyte, which is turned round within the cache.
Store::Store(std::size_t width)
    : width_(width),
      shift_(static_cast<unsigned>(std::bit_width(std::max<std::size_t>(8, (1 << 16) / width)))) {}

// Page faults would cost as much as the reading, so all but a small store asks for huge pages.
double* Store::take_room(std::size_t count) {
  if (room_.size() < count) {
    constexpr std::size_t huge_page = 2 << 20;
    const bool huge = !slabs_.empty();
    const std::size_t unit = huge ? huge_page : sizeof(double);
    const std::size_t bytes = (count * sizeof(double) * (huge ? 8 : 1) + unit - 1) / unit * unit;
    slabs_.emplace_back(static_cast<double*>(std::aligned_alloc(unit, bytes)));
    if (!slabs_.back()) {
      throw std::bad_alloc();
    }
    if (huge) {
      madvise(slabs_.back().get(), bytes, MADV_HUGEPAGE);
    }
    room_ = {slabs_.back().get(), bytes / sizeof(double)};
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
