// O'Neill's permuted congruential generators, seeded as her library seeds them.
#include "generators/families.hpp"
#include "generators/modular.hpp"

namespace assay::generators {
namespace {

constexpr Uint128 wide_increment = join_halves(0x5851f42d4c957f2d, 0x14057b7ef767814f);

struct XorshiftRotate32 {
  using Word = std::uint64_t;
  static constexpr Word multiplier = 6364136223846793005;
  static std::uint64_t output(Word before, Word /*after*/) {
    return std::rotr(static_cast<std::uint32_t>((before ^ (before >> 18)) >> 27),
                     static_cast<int>(before >> 59));
  }
};

struct FoldRotate64 {
  using Word = Uint128;
  static constexpr Word multiplier = join_halves(0x2360ed051fc65da4, 0x4385df649fccf645);
  static std::uint64_t output(Word /*before*/, Word after) {
    return std::rotr(high_half(after) ^ low_half(after), static_cast<int>(after >> 122));
  }
};

struct DoubleXorshiftMultiply64 {
  using Word = Uint128;
  static constexpr Word multiplier = 0xda942042e4dd58b5;
  static std::uint64_t output(Word before, Word /*after*/) {
    const std::uint64_t high = high_half(before);
    const std::uint64_t mixed = (high ^ (high >> 32)) * low_half(multiplier);
    return (mixed ^ (mixed >> 48)) * (low_half(before) | 1);
  }
};

template <class Variant>
struct Pcg {
  using Word = typename Variant::Word;
  Word increment;
  Word state;

  std::uint64_t next() {
    const Word before = state;
    state = state * Variant::multiplier + increment;
    return Variant::output(before, state);
  }
  void leap(Uint128 steps) {
    state =
        static_cast<Word>(advance_affine(Modulus(0), Variant::multiplier, increment, state, steps));
  }
};

template <class Variant>
EnginePointer make(spec::Spec& spec, std::uint64_t seed) {
  using Word = typename Variant::Word;
  const Uint128 stream =
      spec.wide("stream", static_cast<Word>(wide_increment) >> 1, 0, ~Word{0} >> 1);
  const auto increment = static_cast<Word>(2 * stream + 1);
  return small_engine(Pcg<Variant>{increment, (increment + seed) * Variant::multiplier + increment},
                      range_of_bits(4 * sizeof(Word)));
}

}  // namespace

EnginePointer make_pcg32(spec::Spec& spec, std::uint64_t seed) {
  return make<XorshiftRotate32>(spec, seed);
}

EnginePointer make_pcg64(spec::Spec& spec, std::uint64_t seed) {
  return make<FoldRotate64>(spec, seed);
}

EnginePointer make_pcg64dxsm(spec::Spec& spec, std::uint64_t seed) {
  return make<DoubleXorshiftMultiply64>(spec, seed);
}

}  // namespace assay::generators
