// The Mersenne Twister of Matsumoto and Nishimura, seeded as the C++ standard seeds it. The
// constants come from the standard engines, whose state is out of reach for jumping.
#include <random>

#include "generators/binary_linear.hpp"
#include "generators/families.hpp"

namespace assay::generators {
namespace {

template <class Standard, class Word>
class MersenneTwister final : public Engine {
 public:
  explicit MersenneTwister(std::uint64_t seed) {
    state_[0] = static_cast<Word>(seed);
    for (std::size_t i = 1; i < size; ++i) {
      const Word folded = state_[i - 1] ^ (state_[i - 1] >> (bits - 2));
      state_[i] = static_cast<Word>(Standard::initialization_multiplier * folded + i);
    }
    refill();
  }

  [[nodiscard]] Range range() const override { return range_of_bits(bits); }

  void fill(std::span<std::uint64_t> words) override {
    while (!words.empty()) {
      const std::size_t count = std::min(words.size(), size - used_);
      std::ranges::transform(std::span(state_).subspan(used_, count), words.begin(),
                             [](Word y) { return temper(y); });
      words = words.subspan(count);
      used_ += count;
      if (used_ == size) {
        refill();
      }
    }
  }

 private:
  static constexpr std::size_t size = Standard::state_size;
  static constexpr std::size_t shift = Standard::shift_size;
  static constexpr unsigned bits = Standard::word_size;

  static Word twist(Word oldest, Word next, Word middle) {
    constexpr auto low = static_cast<Word>(low_mask(Standard::mask_bits));
    const Word joined = (oldest & ~low) | (next & low);
    return middle ^ (joined >> 1) ^ ((Word{0} - (joined & 1)) & Word{Standard::xor_mask});
  }

  static Word temper(Word y) {
    y ^= (y >> Standard::tempering_u) & Word{Standard::tempering_d};
    y ^= (y << Standard::tempering_s) & Word{Standard::tempering_b};
    y ^= (y << Standard::tempering_t) & Word{Standard::tempering_c};
    return y ^ (y >> Standard::tempering_l);
  }

  void refill() {
    for (std::size_t i = 0; i < size - shift; ++i) {
      state_[i] = twist(state_[i], state_[i + 1], state_[i + shift]);
    }
    for (std::size_t i = size - shift; i + 1 < size; ++i) {
      state_[i] = twist(state_[i], state_[i + 1], state_[i + shift - size]);
    }
    state_.back() = twist(state_.back(), state_[0], state_[shift - 1]);
    used_ = 0;
  }

  void leap(Uint128 steps) override {
    std::vector<std::uint64_t> window(state_.begin(), state_.end());
    const auto step = [](std::span<std::uint64_t> x) {
      const Word newest =
          twist(static_cast<Word>(x[0]), static_cast<Word>(x[1]), static_cast<Word>(x[shift]));
      std::ranges::copy(x.subspan(1), x.begin());
      x.back() = newest;
    };
    leap_linear(window, bits, step, steps);
    std::ranges::transform(window, state_.begin(),
                           [](std::uint64_t x) { return static_cast<Word>(x); });
  }

  std::array<Word, size> state_{};
  std::size_t used_ = 0;
};

}  // namespace

EnginePointer make_mt19937(spec::Spec& /*spec*/, std::uint64_t seed) {
  return std::make_unique<MersenneTwister<std::mt19937, std::uint32_t>>(seed);
}

EnginePointer make_mt19937_64(spec::Spec& /*spec*/, std::uint64_t seed) {
  return std::make_unique<MersenneTwister<std::mt19937_64, std::uint64_t>>(seed);
}

}  // namespace assay::generators
