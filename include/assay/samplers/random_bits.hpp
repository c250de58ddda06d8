// Uniform bits and doubles from any standard engine.
#pragma once

#include <bit>
#include <concepts>
#include <cstdint>
#include <limits>
#include <memory>

namespace assay {

/// What the standard calls a uniform random bit generator.
template <class Type>
concept RandomEngine = requires(Type& engine) {
  { engine() } -> std::unsigned_integral;
  requires Type::min() < Type::max();
};

/// 64 uniform bits, exactly, from as many outputs as it takes.
template <RandomEngine Engine>
std::uint64_t random_word(Engine& engine) {
  constexpr auto least = static_cast<std::uint64_t>(Engine::min());
  constexpr std::uint64_t span = static_cast<std::uint64_t>(Engine::max()) - least;
  if constexpr (span == std::numeric_limits<std::uint64_t>::max()) {
    return engine();
  } else {
    // Outputs beyond the last whole multiple of 2^bits are rejected. Giving up four bits of an
    // uneven range makes that rare.
    constexpr int whole = 63 - std::countl_zero(span + 1);
    constexpr int bits = std::has_single_bit(span + 1) || whole < 8 ? whole : whole - 4;
    constexpr std::uint64_t accepted = (span + 1) >> bits << bits;
    std::uint64_t word = 0;
    for (int filled = 0; filled < 64;) {
      if (const std::uint64_t output = engine() - least; output < accepted) {
        word = (word << bits) | (output & ((std::uint64_t{1} << bits) - 1));
        filled += bits;
      }
    }
    return word;
  }
}

/// The midpoint of one of 2^52 equal cells of (0,1). Never 0 or 1, and 1 - u is exact.
template <RandomEngine Engine>
double open_uniform(Engine& engine) {
  return (static_cast<double>(static_cast<std::int64_t>(random_word(engine) >> 12)) + 0.5) *
         0x1p-52;
}

/// A reference to any standard engine, which is itself a 64-bit engine. Assay hands one to the
/// callables that it tests, and its samplers take one. The engine must outlive it.
class RandomBits {
 public:
  using result_type = std::uint64_t;

  template <RandomEngine Engine>
    requires(!std::same_as<Engine, RandomBits>)
  RandomBits(Engine& engine)  // NOLINT(google-explicit-constructor): any engine stands for one.
      : engine_(std::addressof(engine)),
        next_([](void* held) { return random_word(*static_cast<Engine*>(held)); }) {}

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return std::numeric_limits<result_type>::max(); }

  result_type operator()() { return next_(engine_); }

  /// A double strictly inside (0,1).
  double uniform() { return open_uniform(*this); }

 private:
  void* engine_;
  result_type (*next_)(void*);
};

}  // namespace assay
