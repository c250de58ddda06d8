// x -> a x + c mod m. The seed is the first state, reduced modulo m; the first output follows it.
#include "generators/families.hpp"
#include "generators/modular.hpp"

namespace assay::generators {
namespace {

// `Word` is the narrowest type that holds a x + c, or that may wrap because m is a power of two.
template <class Word, bool Binary>
struct NarrowState {
  Word a, c, greatest, x;
  unsigned drop;

  std::uint64_t next() {
    x = Binary ? (a * x + c) & greatest : (a * x + c) % (greatest + 1);
    return static_cast<std::uint64_t>(x >> drop);
  }
  void leap(Uint128 steps) {
    x = static_cast<Word>(advance_affine(Modulus(Uint128{greatest} + 1), a, c, x, steps));
  }
};

// A modulus beyond 2^64 that is no power of two. The output is x/m to `bits` bits.
struct WideState {
  Modulus m;
  Uint128 a, c, x;
  unsigned bits;

  std::uint64_t next() {
    x = m.add(m.multiply(a, x), c);
    return m.scale(x, bits);
  }
  void leap(Uint128 steps) { x = advance_affine(m, a, c, x, steps); }
};

struct Constants {
  Uint128 a, c;
  Modulus m;
  /// Low bits left out of the output, when m is a power of two.
  unsigned drop = 0;
};

template <class Word, bool Binary>
EnginePointer engine_on(const Constants& k, Uint128 x, Range range) {
  return small_engine(
      NarrowState<Word, Binary>{static_cast<Word>(k.a), static_cast<Word>(k.c),
                                static_cast<Word>(k.m.greatest()), static_cast<Word>(x), k.drop},
      range);
}

EnginePointer make(const spec::Spec& spec, const Constants& k, Uint128 seed) {
  const Uint128 x = k.m.reduce(seed);
  if (!k.m.invertible(k.a)) {
    spec.refuse("a shares a factor with m, so the states merge and the stream collapses");
  }
  if (k.a == 1 && k.c == 0) {
    spec.refuse("with a=1 and c=0 the state never changes");
  }
  if (k.m.add(k.m.multiply(k.a, x), k.c) == x) {
    spec.refuse("this seed is a fixed point of x -> a x + c mod m, so the stream is constant");
  }
  if (k.c == 0 && !k.m.invertible(x)) {
    spec.refuse("with c=0, a seed that shares a factor with m gives a shortened period");
  }
  const unsigned width = bits_needed(k.m.greatest());
  if (k.m.binary()) {
    const Range range = range_of_bits(width - k.drop);
    return width <= 64 ? engine_on<std::uint64_t, true>(k, x, range)
                       : engine_on<Uint128, true>(k, x, range);
  }
  if (width > 64) {
    const unsigned bits = width / 2;
    return small_engine(WideState{k.m, k.a, k.c, x, bits}, range_of_bits(bits));
  }
  const Range range{k.c == 0 ? 1U : 0U, low_half(k.m.greatest())};
  return width <= 32 ? engine_on<std::uint64_t, false>(k, x, range)
                     : engine_on<Uint128, false>(k, x, range);
}

constexpr Modulus two_to(unsigned bits) { return Modulus(Uint128{2} << (bits - 1)); }

constexpr Constants minstd{16807, 0, Modulus(2147483647)};
constexpr Constants randu{65539, 0, two_to(31)};
constexpr Constants rand48{25214903917, 11, two_to(48)};
constexpr Constants lcg64{6364136223846793005, 1442695040888963407, two_to(64), 32};
constexpr Constants lcg128{join_halves(0x2360ed051fc65da4, 0x4385df649fccf645),
                           join_halves(0x5851f42d4c957f2d, 0x14057b7ef767814f), two_to(128), 64};

Constants read_constants(spec::Spec& spec) {
  const spec::Integer a = spec.integer("a");
  const spec::Integer c = spec.integer("c", 0);
  const Modulus m = Modulus::read(spec, 128);
  const unsigned width = bits_needed(m.greatest());
  unsigned drop = 0;
  if (m.binary()) {
    drop = spec.small("drop", width > 64 ? width - width / 2 : 0, width > 64 ? width - 64 : 0,
                      width - 1);
  } else if (spec.has("drop")) {
    spec.refuse("drop needs a modulus that is a power of two");
  }
  return {m.residue(a), m.residue(c), m, drop};
}

std::vector<Congruence> alone(const Constants& k) { return {{{k.a}, k.c, k.m}}; }

}  // namespace

EnginePointer make_lcg(spec::Spec& spec, std::uint64_t seed) {
  return make(spec, read_constants(spec), seed);
}
EnginePointer make_minstd(spec::Spec& spec, std::uint64_t seed) { return make(spec, minstd, seed); }
EnginePointer make_randu(spec::Spec& spec, std::uint64_t seed) { return make(spec, randu, seed); }
EnginePointer make_lcg64(spec::Spec& spec, std::uint64_t seed) { return make(spec, lcg64, seed); }
EnginePointer make_lcg128(spec::Spec& spec, std::uint64_t seed) { return make(spec, lcg128, seed); }
EnginePointer make_drand48(spec::Spec& spec, std::uint64_t seed) {
  return make(spec, rand48, (Uint128{seed} << 16) | 0x330e);
}

std::vector<Congruence> lcg_congruences(spec::Spec& spec) { return alone(read_constants(spec)); }
std::vector<Congruence> minstd_congruences(spec::Spec& /*spec*/) { return alone(minstd); }
std::vector<Congruence> randu_congruences(spec::Spec& /*spec*/) { return alone(randu); }
std::vector<Congruence> drand48_congruences(spec::Spec& /*spec*/) { return alone(rand48); }
std::vector<Congruence> lcg64_congruences(spec::Spec& /*spec*/) { return alone(lcg64); }
std::vector<Congruence> lcg128_congruences(spec::Spec& /*spec*/) { return alone(lcg128); }
std::vector<Congruence> wichmann_hill_congruences(spec::Spec& /*spec*/) {
  return {{{171}, 0, Modulus(30269)}, {{172}, 0, Modulus(30307)}, {{170}, 0, Modulus(30323)}};
}

// x/30269 + y/30307 + z/30323 mod 1 is, exactly, one congruence over the product of the moduli.
EnginePointer make_wichmann_hill(spec::Spec& spec, std::uint64_t seed) {
  constexpr std::uint64_t product = 27817185604309;
  const std::vector<std::uint64_t> state = initial_state(spec, seed, 3, 30322);
  Uint128 numerator = 0;
  auto part = state.begin();
  for (const std::uint64_t modulus : {30269U, 30307U, 30323U}) {
    const std::uint64_t value = spec.has("state") ? *part : 1 + *part % (modulus - 1);
    if (value == 0 || value >= modulus) {
      spec.refuse("the state's values must be above 0 and below 30269, 30307 and 30323");
    }
    numerator += Uint128{value} * (product / modulus);
    ++part;
  }
  return make(spec, {16555425264690, 0, Modulus(product)}, numerator);
}

}  // namespace assay::generators
