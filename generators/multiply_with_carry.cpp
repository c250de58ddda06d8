// Marsaglia's multiply-with-carry generator, and his KISS of 1999, which holds two of them.
#include "generators/binary_linear.hpp"
#include "generators/families.hpp"
#include "generators/modular.hpp"

namespace assay::generators {
namespace {

// With z = carry 2^bits + x, the step is z -> a z mod (a 2^bits - 1).
struct MultiplyWithCarry {
  std::uint64_t a;
  unsigned bits;
  Uint128 z;

  [[nodiscard]] Modulus modulus() const { return Modulus((Uint128{a} << bits) - 1); }

  std::uint64_t next() {
    const std::uint64_t mask = low_mask(bits);
    z = Uint128{a} * (low_half(z) & mask) + low_half(z >> bits);
    return low_half(z) & mask;
  }
  void leap(Uint128 steps) { z = advance_affine(modulus(), a, 0, modulus().reduce(z), steps); }

  void refuse_fixed_point(const spec::Spec& spec) const {
    if (modulus().reduce(z) == 0) {
      spec.refuse("this state is a fixed point of multiply-with-carry, which would stay constant");
    }
  }
};

std::uint32_t shift_register(std::array<std::uint32_t, 1>& s) {
  s[0] ^= s[0] << 17;
  s[0] ^= s[0] >> 13;
  return s[0] ^= s[0] << 5;
}

struct Kiss99 {
  static constexpr std::uint32_t high_multiplier = 36969;
  static constexpr std::uint32_t low_multiplier = 18000;
  std::uint32_t high;
  std::uint32_t low;
  LinearState<std::uint32_t, 1, shift_register> shifted;
  std::uint32_t congruence;

  std::uint64_t next() {
    high = high_multiplier * (high & 0xffff) + (high >> 16);
    low = low_multiplier * (low & 0xffff) + (low >> 16);
    congruence = 69069 * congruence + 1234567;
    return static_cast<std::uint32_t>((((high << 16) + low) ^ congruence) + shifted.next());
  }

  void leap(Uint128 steps) {
    const auto advanced = [steps](MultiplyWithCarry part) {
      part.leap(steps);
      return static_cast<std::uint32_t>(part.z);
    };
    high = advanced({high_multiplier, 16, high});
    low = advanced({low_multiplier, 16, low});
    shifted.leap(steps);
    congruence = static_cast<std::uint32_t>(
        advance_affine(Modulus(Uint128{1} << 32), 69069, 1234567, congruence, steps));
  }
};

}  // namespace

EnginePointer make_mwc(spec::Spec& spec, std::uint64_t seed) {
  const unsigned bits = spec.small("bits", 32, 2, 64);
  const std::uint64_t a = spec.count(
      "a", bits == 32 ? std::optional<std::uint64_t>(4294957665) : std::nullopt, 2, low_mask(bits));
  const auto s = initial_state(spec, seed, 2, low_mask(bits));
  if (spec.has("state") && s[1] >= a) {
    spec.refuse("the carry, the second value of state, must be below a");
  }
  const MultiplyWithCarry state{a, bits, (Uint128{s[1] % a} << bits) | s[0]};
  state.refuse_fixed_point(spec);
  return small_engine(state, range_of_bits(bits));
}

EnginePointer make_kiss99(spec::Spec& spec, std::uint64_t seed) {
  const auto s = initial_state(spec, seed, 4, low_mask(32));
  MultiplyWithCarry{Kiss99::high_multiplier, 16, s[0]}.refuse_fixed_point(spec);
  MultiplyWithCarry{Kiss99::low_multiplier, 16, s[1]}.refuse_fixed_point(spec);
  if (s[2] == 0) {
    spec.refuse("the shift register, the third value of the state, is zero and would stay so");
  }
  return small_engine(Kiss99{static_cast<std::uint32_t>(s[0]), static_cast<std::uint32_t>(s[1]),
                             LinearState<std::uint32_t, 1, shift_register>(std::span(s).subspan(2)),
                             static_cast<std::uint32_t>(s[3])},
                      range_of_bits(32));
}

}  // namespace assay::generators
