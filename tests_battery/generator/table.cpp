#include "tests_battery/generator/table.hpp"

#include <fmt/format.h>

#include <array>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::generator {
namespace {

constexpr auto table = std::to_array<Definition>({
    {"chi_square", make_chi_square, true, "counts in equal cells",
     "Some values come up more often than others, or all come up too evenly.",
     "cells=256 (up to 2^20). Null law: chi-square on cells-1 degrees of freedom; exact up to 64 "
     "cells, and beyond that a block has at least 16 values to a cell."},
    {"kolmogorov_smirnov", make_kolmogorov_smirnov, true,
     "the largest gap between the sample's cdf and x",
     "The values are not spread evenly over their range, or are spread too evenly.",
     "Null law: Kolmogorov's for finite n."},
    {"serial", make_serial, true, "counts of disjoint tuples of cells",
     "Consecutive values depend on each other: some tuples come up more often than others.",
     "cells=16, dimension=2 (cells^dimension up to 2^20). Null law: as for chi_square."},
    {"gap", make_gap, true, "the misses between visits to an interval",
     "The waits between values in one interval are not geometric, so the past predicts the future.",
     "low=0, high=0.0625, longest (the last class). Null law: p (1-p)^z; the fit is exact."},
    {"poker", make_poker, true, "the distinct values in a hand",
     "Nearby values match each other too often or too seldom.",
     "cells=16, hand=16. Null law: m (m-1) ... (m-z+1) S(d,z) / m^d; the fit is exact."},
    {"coupon_collector", make_coupon_collector, true, "the draws until every cell has been seen",
     "It takes too many or too few draws to see every value.",
     "cells=16, longest (the last class). Null law: m! S(t-1,m-1) / m^t; the fit is exact."},
    {"permutation", make_permutation, true, "the ordering of consecutive values",
     "Some orderings of consecutive values are more common than others.",
     "length=5 (up to 8). Null law: 1/length! for each order."},
    {"runs", make_runs, true, "lengths of runs up, down, or above the median",
     "The values keep rising, falling or staying high for too long or too briefly.",
     "kind=up (or down, median), longest (the last class). Null law: 1/z! - 1/(z+1)!, dropping the "
     "value that ends a run, or 2^-z above the median; the fit is exact."},
    {"maximum", make_maximum, true, "the largest of several consecutive values",
     "Large values cluster together or avoid each other.",
     "length=8, cells=128. Null law: the cdf x^length, in equally likely cells."},
    {"collision", make_collision, true, "points that land in an occupied cell",
     "Tuples of values repeat too often or too seldom, as they do when the state is small.",
     "cells=65536, dimension=2, points (the most to sort at once), sieve=0. Null law: exact up to "
     "1,024 points, then the binomial with the exact mean and variance."},
    {"binary_rank", make_binary_rank, true, "the rank of bit matrices over GF(2)",
     "Some bits are exclusive-or sums of other bits, as in a shift register.",
     "rows=32, columns=rows, bits (taken from each word; as many as fit). Null law: the exact law "
     "of the rank; the fit is exact."},
    {"birthday_spacings", make_birthday_spacings, true,
     "repeats among the spacings between sorted points",
     "Tuples of values lie on a lattice, as those of congruential and lagged generators do.",
     "cells=2^30, dimension=2, points (the most to sort at once), sieve=0, overlap=0. Null law: "
     "about Poisson(n^3/4m), with the mean and variance corrected for finite n; n^2 <= m/32."},
    {"bit_frequency", make_bit_frequency, false, "how often each bit of the word is 1",
     "A bit of the word is biased or stuck.", "Null law: binomial, exact."},
    {"repeats", make_repeats, false, "stretches of the stream that occur twice",
     "The stream repeats itself: the period is short, or data was reused.",
     "Null law: two given windows of 128 bits are equal with probability 2^-128. In N bytes it "
     "finds a repeated stretch of about sqrt(N) bytes, at any distance."},
    {"word_repeats", make_word_repeats, false, "words equal to one a few places before",
     "The same word is given out twice, as by a register that is read before it is refilled.",
     "lags=8. Null law: binomial for each lag, exact."},
    {"bit_pairs", make_bit_pairs, false, "the correlation of every pair of bits",
     "Two bits are correlated, or tied together.",
     "lag=0: pairs within 64 bits of the stream, or between such values this far apart. Null law: "
     "binomial for each pair, exact; chi-square for their squares, from 4,096 values on."},
    {"linear_complexity", make_linear_complexity, false,
     "the shortest linear recurrence of one bit",
     "A bit is an exclusive-or sum of its own past, as in a shift register or the Mersenne "
     "Twister.",
     "length=65536 (finds degrees up to half of it), positions=4 (the bits tried in each block: "
     "bit 0, and others in turn). Null law: exact, geometric on both sides of length/2."},
    {"differences", make_differences, true, "the size of differences of high order",
     "Every step-th word follows a polynomial, as in a counter or a congruential generator modulo "
     "a power of two.",
     "order=2. With a power of two as step, it finds LCGs of about order times log2(4 step) bits. "
     "Null law: the differences are independent and uniform; the fit is exact."},
    {"hyperplanes", make_hyperplanes, true, "tuples that lie on a few parallel planes",
     "Consecutive values obey a linear relation with small coefficients, as in a congruential or "
     "multiply-with-carry generator.",
     "dimension=4, which finds moduli up to about 2^84 in 172 words. With 8 it finds moduli of 128 "
     "bits. Null law: exact, since the relation is tested on "
     "other values than it was fitted to."},
    {"autocorrelation", make_autocorrelation, true, "correlations among two or three words",
     "Words a fixed distance apart are correlated, in pairs or in threes.",
     "lags=64. Null law: binomial for each set of lags, exact."},
    {"residues", make_residues, false, "the dependence among words modulo 3",
     "Residues of earlier words predict the next, as in generators that only add and rotate.",
     "Null law: for eight residues in a row, uncorrelated normal scores, from 4,096 windows on."},
    {"lagged_relation", make_lagged_relation, true, "a linear relation among words at any lags",
     "Each word is close to a sum or multiple of earlier ones, as in lagged Fibonacci, "
     "subtract-with-borrow and multiply-with-carry generators.",
     "longest=65536 (the longest lag). Null law: binomial for each pair of lags, with a union "
     "bound over all of them."},
    {"overlapping_serial", make_overlapping_serial, true,
     "counts of overlapping windows of 16 bits",
     "A few bits of each word can be predicted from the same bits of the words before.",
     "bits=4 (from each word: 1, 2, 4 or 8). Null law: each Walsh coefficient is binomial, exact; "
     "their squares are chi-square once a window averages 32 counts."},
    {"hamming", make_hamming, false, "the distribution and dependence of Hamming weights",
     "The number of ones in one stretch says something about the next: the generator mixes its "
     "state too weakly.",
     "unit=64 (bits), levels=1 (how many sizes of unit, doubling), change=none (or xor, subtract: "
     "the change from the word lag=1 before). With part=high or low, it takes bits=8 of each word. "
     "Null law: binomial, with an exact fit; for eight weights in a row, uncorrelated normal "
     "scores, from 4,096 windows on."},
});

}  // namespace

std::span<const Definition> definitions() { return table; }

const Definition& definition_of(std::string_view name) {
  const auto* found = std::ranges::find(table, name, &Definition::name);
  if (found == table.end()) {
    throw Error(fmt::format("there is no test {}.{} See 'assay list'", in_quotes(name),
                            suggestion(name, names_in(table))));
  }
  return *found;
}

TestPointer make_test(spec::Spec& spec, unsigned word_bits) {
  TestPointer test = definition_of(spec.name()).make(spec, word_bits);
  spec.finish();
  if (test->plan().sampling.extent() > longest_extent) {
    spec.refuse("step is too large: the words of one tuple must lie within 4 KiB");
  }
  return test;
}

}  // namespace assay::generator
