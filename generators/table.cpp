#include "generators/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::generators {
namespace {

constexpr auto table = std::to_array<Definition>({
    {"lcg", make_lcg, "any linear congruential generator, x -> a x + c mod m",
     "a, c=0, m (up to 2^128). The seed is the first state, modulo m. The output is the state, or "
     "its top half if m exceeds 2^64. For a power of two m, drop=N leaves out N low bits.",
     lcg_congruences},
    {"minstd", make_minstd, "Lewis, Goodman and Miller's LCG: a=16807, m=2^31-1",
     "The seed is the first state, as in std::minstd_rand0.", minstd_congruences},
    {"randu", make_randu, "IBM's LCG: a=65539, m=2^31", "The seed is the first state, and is odd.",
     randu_congruences, 31},
    {"drand48", make_drand48, "the POSIX LCG with m=2^48; all 48 bits", "Seeded as by srand48.",
     drand48_congruences, 32},
    {"lcg64", make_lcg64, "Knuth's MMIX LCG with m=2^64; the top 32 bits",
     "The seed is the first state.", lcg64_congruences},
    {"lcg128", make_lcg128, "the LCG inside pcg64, with m=2^128; the top 64 bits",
     "The seed is the first state.", lcg128_congruences},
    {"rand", make_rand, "the C library's rand()", "Seeded as by srand. It cannot jump.", nullptr,
     32},
    {"mrg", make_mrg, "any multiple recursive generator",
     "m (up to 2^64), a=[a1,...,ak] for x[n] = a1 x[n-1] + ... + ak x[n-k]; state=[oldest,...].",
     mrg_congruences},
    {"matrix_congruential", make_matrix_congruential, "any matrix congruential generator",
     "m (up to 2^64), a=[[...],...] for x -> A x; state=[...]. Each component is an output."},
    {"lagged_fibonacci", make_lagged_fibonacci, "additive lagged Fibonacci with any lags",
     "long_lag=55, short_lag=24, bits=32, drop=0 (low bits left out); state=[oldest,...]."},
    {"mwc", make_mwc, "Marsaglia's multiply-with-carry",
     "bits=32, a=4294957665 (required for other widths); state=[x,carry]."},
    {"subtract_with_borrow", make_subtract_with_borrow,
     "Marsaglia and Zaman's subtract-with-borrow",
     "long_lag=24, short_lag=10, bits=24. Seeded as std::subtract_with_carry_engine is.", nullptr,
     30},
    {"ranlux48", make_ranlux48, "subtract-with-borrow that keeps 11 of every 389 values",
     "Seeded as std::ranlux48 is.", nullptr, 30},
    {"tausworthe", make_tausworthe, "the shift register of any trinomial, 32 bits at a time",
     "degree=127, tap=63 for z^degree + z^tap + 1; state=[bits]. The first `degree` words only "
     "fill the state."},
    {"r250", make_r250, "Kirkpatrick and Stoll's x[n] = x[n-250] ^ x[n-147]",
     "state=[250 words, oldest first]."},
    {"lfsr113", make_lfsr113, "L'Ecuyer's four combined Tausworthe generators",
     "state=[4 words, at least 2, 8, 16 and 128]."},
    {"xorshift32", make_xorshift32, "Marsaglia's xorshift with shifts 13, 17, 5",
     "The seed is the first state, modulo 2^32.", nullptr, 32},
    {"xorshift128", make_xorshift128, "Marsaglia's xorshift on four 32-bit words",
     "state=[x,y,z,w]."},
    {"xorshift128plus", make_xorshift128plus, "Vigna's xorshift128+ with shifts 23, 18, 5",
     "state=[2 words]."},
    {"xorwow", make_xorwow, "Marsaglia's xorshift on five words, plus a counter",
     "state=[x,y,z,w,v,counter]."},
    {"well1024a", make_well1024a, "WELL1024a by Panneton, L'Ecuyer and Matsumoto",
     "state=[32 words]."},
    {"mt19937", make_mt19937, "the 32-bit Mersenne Twister", "Seeded as std::mt19937 is.", nullptr,
     32},
    {"mt19937_64", make_mt19937_64, "the 64-bit Mersenne Twister", "Seeded as std::mt19937_64 is."},
    {"wichmann_hill", make_wichmann_hill, "Wichmann and Hill's sum of three small LCGs",
     "state=[x,y,z]. The output is the sum's exact numerator over 27817185604309.",
     wichmann_hill_congruences},
    {"mrg32k3a", make_mrg32k3a, "L'Ecuyer's two combined recurrences of order 3",
     "stream=0 (2^127 steps each), substream=0 (2^76 steps each); state=[6 values].",
     mrg32k3a_congruences},
    {"kiss99", make_kiss99, "Marsaglia's KISS of 1999", "state=[z,w,jsr,jcong]."},
    {"pcg32", make_pcg32, "O'Neill's PCG XSH-RR 64/32",
     "stream (by default the library's). Seeded as pcg32(seed, stream) is."},
    {"pcg64", make_pcg64, "O'Neill's PCG XSL-RR 128/64",
     "stream (by default the library's). Seeded as pcg64(seed, stream) is."},
    {"pcg64dxsm", make_pcg64dxsm, "O'Neill's PCG DXSM 128/64 with the 64-bit multiplier",
     "stream (by default that of pcg64)."},
    {"xoshiro256pp", make_xoshiro256pp, "Blackman and Vigna's xoshiro256++", "state=[4 words]."},
    {"xoroshiro128plus", make_xoroshiro128plus, "Blackman and Vigna's xoroshiro128+",
     "state=[2 words]."},
    {"splitmix64", make_splitmix64, "a mixed counter, by Steele, Lea and Flood",
     "gamma=0x9e3779b97f4a7c15, the counter's step. The seed is the first state."},
    {"sfc64", make_sfc64, "Doty-Humphrey's small fast chaotic generator",
     "The seed fills three words, and 12 outputs are dropped. It cannot jump."},
    {"philox4x32", make_philox4x32, "Philox4x32-10 by Salmon, Moraes, Dror and Shaw",
     "stream=0, the upper half of the counter. The seed is the key."},
    {"chacha20", make_chacha20, "Bernstein's stream cipher; the reference for calibration",
     "stream=0, the nonce. The seed is the first 8 bytes of the key; the rest are zero."},
    {"system", make_system, "the operating system's entropy",
     "It has no seed, so a run cannot be replayed exactly.", nullptr, 0},
});

}  // namespace

std::span<const Definition> definitions() { return table; }

const Definition* find_definition(std::string_view text) {
  const std::string_view name = trimmed(text.substr(0, text.find('(')));
  const auto* found = std::ranges::find(table, name, &Definition::name);
  return found == table.end() ? nullptr : found;
}

const Definition& definition_of(std::string_view name) {
  const Definition* definition = find_definition(name);
  if (definition == nullptr) {
    throw Error(fmt::format("there is no built-in generator {}.{} See 'assay list'",
                            in_quotes(name), suggestion(name, names_in(table))));
  }
  return *definition;
}

EnginePointer make_engine(spec::Spec spec, std::uint64_t seed) {
  EnginePointer engine = definition_of(spec.name()).make(spec, seed);
  spec.finish();
  return engine;
}

}  // namespace assay::generators
