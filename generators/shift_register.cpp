// L'Ecuyer's combined Tausworthe generator, and WELL by Panneton, L'Ecuyer and Matsumoto.
#include "generators/binary_linear.hpp"
#include "generators/families.hpp"

namespace assay::generators {
namespace {

using std::uint32_t;

// `step` steps of the register of z^degree + z^tap + 1, held in the top `degree` bits.
constexpr uint32_t tausworthe(uint32_t z, unsigned degree, unsigned tap, unsigned step) {
  return ((z & (~0U << (32 - degree))) << step) ^ (((z << tap) ^ z) >> (degree - step));
}

uint32_t lfsr113(std::array<uint32_t, 4>& s) {
  s = {tausworthe(s[0], 31, 6, 18), tausworthe(s[1], 29, 2, 2), tausworthe(s[2], 28, 13, 7),
       tausworthe(s[3], 25, 3, 13)};
  return s[0] ^ s[1] ^ s[2] ^ s[3];
}

// One step on a ring of 32 words whose newest is at `head`; the new head is the word before it.
std::uint64_t well_step(std::span<std::uint64_t> ring, std::size_t head) {
  const auto at = [&](std::size_t i) { return static_cast<uint32_t>(ring[(head + i) % 32]); };
  const uint32_t first = at(0) ^ at(3) ^ (at(3) >> 8);
  const uint32_t second = at(24) ^ (at(24) << 19) ^ at(10) ^ (at(10) << 14);
  const uint32_t oldest = at(31);
  ring[head] = first ^ second;
  return ring[(head + 31) % 32] =
             oldest ^ (oldest << 11) ^ first ^ (first << 7) ^ second ^ (second << 13);
}

struct Well1024a {
  std::array<std::uint64_t, 32> ring{};
  std::size_t head = 0;

  std::uint64_t next() {
    const std::uint64_t output = well_step(ring, head);
    head = (head + 31) % 32;
    return output;
  }

  void leap(Uint128 steps) {
    std::ranges::rotate(ring, ring.begin() + head);
    head = 0;
    const auto step = [](std::span<std::uint64_t> state) {
      well_step(state, 0);
      std::ranges::rotate(state, state.end() - 1);
    };
    leap_linear(ring, 32, step, steps);
  }
};

}  // namespace

EnginePointer make_lfsr113(spec::Spec& spec, std::uint64_t seed) {
  const auto s = initial_state(spec, seed, 4, low_mask(32));
  if (s[0] < 2 || s[1] < 8 || s[2] < 16 || s[3] < 128) {
    spec.refuse("the state's values must be at least 2, 8, 16 and 128, or a register stays zero");
  }
  return linear_engine<uint32_t, 4, lfsr113>(s);
}

EnginePointer make_well1024a(spec::Spec& spec, std::uint64_t seed) {
  Well1024a state;
  std::ranges::copy(initial_state(spec, seed, 32, low_mask(32)), state.ring.begin());
  return small_engine(state, range_of_bits(32));
}

}  // namespace assay::generators
