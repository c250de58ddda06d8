// SplitMix64 by Steele, Lea and Flood, and Doty-Humphrey's small fast chaotic generator.
#include "generators/families.hpp"

namespace assay::generators {
namespace {

struct SplitMix64 {
  std::uint64_t counter;
  std::uint64_t gamma;

  std::uint64_t next() { return mix(counter += gamma); }
  void leap(Uint128 steps) { counter += low_half(steps) * gamma; }
};

struct Sfc64 {
  std::uint64_t a, b, c, counter;

  std::uint64_t next() {
    const std::uint64_t output = a + b + counter++;
    a = b ^ (b >> 11);
    b = 9 * c;
    c = std::rotl(c, 24) + output;
    return output;
  }
};

}  // namespace

EnginePointer make_splitmix64(spec::Spec& spec, std::uint64_t seed) {
  const std::uint64_t gamma = spec.count("gamma", golden_gamma, 0, low_mask(64));
  if (gamma % 2 == 0) {
    spec.refuse("gamma must be odd, or the period is shortened");
  }
  return small_engine(SplitMix64{seed, gamma}, range_of_bits(64));
}

EnginePointer make_sfc64(spec::Spec& /*spec*/, std::uint64_t seed) {
  Sfc64 state{seed, seed, seed, 1};
  for (int i = 0; i < 12; ++i) {
    state.next();
  }
  return small_engine(state, range_of_bits(64));
}

}  // namespace assay::generators
