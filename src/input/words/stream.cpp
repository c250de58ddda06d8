#include "src/input/words/stream.hpp"

#include <algorithm>
#include <array>
#include <bit>

#include "src/simd/extract.hpp"

namespace assay::input {
namespace {

class PairReader final : public WordReader {
 public:
  explicit PairReader(Reader halves) : halves_(std::move(halves)) { format = {"u64", 64, 64}; }

  std::size_t read(std::span<std::uint64_t> words) override {
    halves_->stop = stop;
    packed_.resize(words.size() + 1);
    const std::size_t count = halves_->read_packed(packed_, 2 * words.size()) / 2;
    std::copy_n(packed_.begin(), count, words.begin());
    return count;
  }

 private:
  Reader halves_;
  std::vector<std::uint64_t> packed_;
};

}  // namespace

Reader join_word_pairs(Reader halves) { return std::make_unique<PairReader>(std::move(halves)); }

unsigned storage_for(unsigned bits) { return std::bit_ceil(std::max(bits, 8U)); }

std::size_t WordReader::read_packed(std::span<std::uint64_t> packed, std::size_t words) {
  std::array<std::uint64_t, 2048>
      tile;  // A multiple of 64, so that each starts on a whole integer.
  std::size_t done = 0;
  while (done < words) {
    const std::size_t wanted = std::min(tile.size(), words - done);
    const std::span target = packed.subspan(done / 64 * format.bits);
    const bool direct = format.bits == 64;
    const std::size_t count = read((direct ? target : std::span(tile)).first(wanted));
    if (!direct) {
      simd::pack(std::span(tile).first(count), format.bits, target);
    }
    done += count;
    if (count < wanted) {
      break;
    }
  }
  return done;
}

}  // namespace assay::input
