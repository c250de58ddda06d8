// Keyed functions of a block counter: Philox4x32-10 and ChaCha20. The seed is the first 64 bits of
// the key, the stream the upper 64 bits of the counter (ChaCha20's nonce).
#include <algorithm>

#include "generators/families.hpp"
#include "src/simd/ciphers.hpp"

namespace assay::generators {
namespace {

class CounterBased final : public Engine {
 public:
  using Cipher = void(std::uint64_t key, Uint128 first_block, simd::CipherBatch& batch);

  CounterBased(spec::Spec& spec, std::uint64_t seed, Cipher* cipher, std::size_t block_words)
      : cipher_(cipher),
        block_words_(block_words),
        key_(seed),
        block_(join_halves(spec.count("stream", 0, 0, low_mask(64)), 0)) {
    cipher_(key_, block_, batch_);
  }

  [[nodiscard]] Range range() const override { return range_of_bits(32); }

  void fill(std::span<std::uint64_t> words) override {
    while (!words.empty()) {
      const std::size_t count = std::min(words.size(), batch_.size() - used_);
      std::copy_n(batch_.begin() + used_, count, words.begin());
      words = words.subspan(count);
      used_ += count;
      if (used_ == batch_.size()) {
        leap(0);
      }
    }
  }

 private:
  // The counter stays a multiple of the batch, so no carry falls inside one.
  void leap(Uint128 steps) override {
    used_ += low_half(steps % batch_.size());
    block_ += (steps / batch_.size() + used_ / batch_.size()) * (batch_.size() / block_words_);
    used_ %= batch_.size();
    cipher_(key_, block_, batch_);
  }

  Cipher* cipher_;
  std::size_t block_words_;
  std::uint64_t key_;
  Uint128 block_;
  simd::CipherBatch batch_{};
  std::size_t used_ = 0;
};

}  // namespace

EnginePointer make_philox4x32(spec::Spec& spec, std::uint64_t seed) {
  return std::make_unique<CounterBased>(spec, seed, simd::philox_batch, 4);
}

EnginePointer make_chacha20(spec::Spec& spec, std::uint64_t seed) {
  return std::make_unique<CounterBased>(spec, seed, simd::chacha_batch, 16);
}

}  // namespace assay::generators
