// The factory of each test of a generator, for words of `word_bits` bits. Each reads its parameters
// from the specification and refuses those outside the range in which its null law holds.
#pragma once

#include "src/spec/spec.hpp"
#include "tests_battery/generator/test.hpp"

namespace assay::generator {

using Factory = TestPointer(spec::Spec& spec, unsigned word_bits);

Factory make_autocorrelation;
Factory make_binary_rank;
Factory make_birthday_spacings;
Factory make_bit_frequency;
Factory make_bit_pairs;
Factory make_chi_square;
Factory make_collision;
Factory make_coupon_collector;
Factory make_differences;
Factory make_gap;
Factory make_hamming;
Factory make_hyperplanes;
Factory make_kolmogorov_smirnov;
Factory make_lagged_relation;
Factory make_linear_complexity;
Factory make_maximum;
Factory make_overlapping_serial;
Factory make_permutation;
Factory make_poker;
Factory make_repeats;
Factory make_residues;
Factory make_runs;
Factory make_serial;
Factory make_word_repeats;

}  // namespace assay::generator
