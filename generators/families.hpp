// The factory of each built-in generator. Each reads its parameters from the specification, and
// refuses degenerate ones, and degenerate seeds, with the reason.
#pragma once

#include <vector>

#include "generators/engine.hpp"
#include "generators/modular.hpp"

namespace assay::generators {

using Factory = EnginePointer(spec::Spec& spec, std::uint64_t seed);

Factory make_lcg, make_minstd, make_randu, make_drand48, make_lcg64, make_lcg128,
    make_wichmann_hill;                                     // congruential.cpp
Factory make_mrg, make_matrix_congruential, make_mrg32k3a;  // multiple_recursive.cpp
Factory make_lagged_fibonacci, make_tausworthe, make_r250;  // lagged.cpp
Factory make_mwc, make_kiss99;                              // multiply_with_carry.cpp
Factory make_subtract_with_borrow, make_ranlux48;           // subtract_with_borrow.cpp
Factory make_mt19937, make_mt19937_64;                      // mersenne_twister.cpp
Factory make_lfsr113, make_well1024a;                       // shift_register.cpp
Factory make_xorshift32, make_xorshift128, make_xorshift128plus, make_xorwow, make_xoshiro256pp,
    make_xoroshiro128plus;                       // xorshift.cpp
Factory make_pcg32, make_pcg64, make_pcg64dxsm;  // pcg.cpp
Factory make_splitmix64, make_sfc64;             // mixing.cpp
Factory make_philox4x32, make_chacha20;          // counter_based.cpp
Factory make_rand, make_system;                  // system.cpp

/// x[n] = a[0] x[n-1] + a[1] x[n-2] + ... + c mod m.
struct Congruence {
  std::vector<Uint128> a;
  Uint128 c;
  Modulus m;
};

/// One congruence, or several with prime moduli whose outputs are added. It refuses no constants.
using CongruenceReader = std::vector<Congruence>(spec::Spec& spec);

CongruenceReader lcg_congruences, minstd_congruences, randu_congruences, drand48_congruences,
    lcg64_congruences, lcg128_congruences, wichmann_hill_congruences, mrg_congruences,
    mrg32k3a_congruences;

}  // namespace assay::generators
