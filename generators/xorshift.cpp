// Marsaglia's xorshift generators and their descendants by Blackman and Vigna.
#include "generators/binary_linear.hpp"
#include "generators/families.hpp"

namespace assay::generators {
namespace {

using std::uint32_t;
using std::uint64_t;

uint32_t xorshift32(std::array<uint32_t, 1>& s) {
  s[0] ^= s[0] << 13;
  s[0] ^= s[0] >> 17;
  return s[0] ^= s[0] << 5;
}

uint32_t xorshift128(std::array<uint32_t, 4>& s) {
  const uint32_t t = s[0] ^ (s[0] << 11);
  s = {s[1], s[2], s[3], s[3] ^ (s[3] >> 19) ^ t ^ (t >> 8)};
  return s[3];
}

uint32_t xorshift160(std::array<uint32_t, 5>& s) {
  const uint32_t t = s[0] ^ (s[0] >> 2);
  s = {s[1], s[2], s[3], s[4], s[4] ^ (s[4] << 4) ^ t ^ (t << 1)};
  return s[4];
}

uint64_t xorshift128plus(std::array<uint64_t, 2>& s) {
  const uint64_t output = s[0] + s[1];
  const uint64_t t = s[0] ^ (s[0] << 23);
  s = {s[1], t ^ (t >> 18) ^ s[1] ^ (s[1] >> 5)};
  return output;
}

uint64_t xoroshiro128plus(std::array<uint64_t, 2>& s) {
  const uint64_t output = s[0] + s[1];
  const uint64_t t = s[0] ^ s[1];
  s = {std::rotl(s[0], 24) ^ t ^ (t << 16), std::rotl(t, 37)};
  return output;
}

uint64_t xoshiro256pp(std::array<uint64_t, 4>& s) {
  const uint64_t output = std::rotl(s[0] + s[3], 23) + s[0];
  const uint64_t even = s[0] ^ s[2];
  const uint64_t odd = s[1] ^ s[3];
  s = {s[0] ^ odd, s[1] ^ even, even ^ (s[1] << 17), std::rotl(odd, 45)};
  return output;
}

struct Xorwow {
  static constexpr uint32_t increment = 362437;
  LinearState<uint32_t, 5, xorshift160> linear;
  uint32_t counter;

  uint64_t next() { return static_cast<uint32_t>(linear.next() + (counter += increment)); }
  void leap(Uint128 steps) {
    linear.leap(steps);
    counter += static_cast<uint32_t>(steps) * increment;
  }
};

}  // namespace

EnginePointer make_xorshift32(spec::Spec& spec, uint64_t seed) {
  if (static_cast<uint32_t>(seed) == 0) {
    spec.refuse("a seed of 0 modulo 2^32 is a fixed point, so the stream is constant");
  }
  return linear_engine<uint32_t, 1, xorshift32>(std::array{seed});
}

EnginePointer make_xorshift128(spec::Spec& spec, uint64_t seed) {
  return linear_engine<uint32_t, 4, xorshift128>(initial_state(spec, seed, 4, low_mask(32)));
}

EnginePointer make_xorshift128plus(spec::Spec& spec, uint64_t seed) {
  return linear_engine<uint64_t, 2, xorshift128plus>(initial_state(spec, seed, 2, low_mask(64)));
}

EnginePointer make_xoroshiro128plus(spec::Spec& spec, uint64_t seed) {
  return linear_engine<uint64_t, 2, xoroshiro128plus>(initial_state(spec, seed, 2, low_mask(64)));
}

EnginePointer make_xoshiro256pp(spec::Spec& spec, uint64_t seed) {
  return linear_engine<uint64_t, 4, xoshiro256pp>(initial_state(spec, seed, 4, low_mask(64)));
}

EnginePointer make_xorwow(spec::Spec& spec, uint64_t seed) {
  const auto s = initial_state(spec, seed, 6, low_mask(32));
  if ((s[0] | s[1] | s[2] | s[3] | s[4]) == 0) {
    spec.refuse("the first five values of the state are zero, which leaves only the counter");
  }
  return small_engine(Xorwow{LinearState<uint32_t, 5, xorshift160>(s), static_cast<uint32_t>(s[5])},
                      range_of_bits(32));
}

}  // namespace assay::generators
