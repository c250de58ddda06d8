#include "src/input/stream.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "src/kernels/extract.hpp"

namespace assay::input {

unsigned storage_for(unsigned bits) { return std::bit_ceil(std::max(bits, 8U)); }

std::size_t WordReader::read_packed(std::span<std::uint64_t> packed, std::size_t words) {
  std::array<std::uint64_t, 2048>
      tile;  // A multiple of 64, so that each starts on a whole integer.
  std::size_t done = 0;
  while (done < words && !stop.requested()) {
    const std::size_t wanted = std::min(tile.size(), words - done);
    const std::span target = packed.subspan(done / 64 * format.bits);
    const bool direct = format.bits == 64;
    const std::size_t count = read((direct ? target : std::span(tile)).first(wanted));
    if (!direct) {
      kernels::pack(std::span(tile).first(count), format.bits, target);
    }
    done += count;
    if (count < wanted) {
      break;
    }
  }
  return done;
}

}  // namespace assay::input
