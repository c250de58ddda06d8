// The binomial and Poisson laws, and laws given as a table.
#pragma once

#include <cstdint>
#include <span>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// Binomial(trials, p) at `count`. `trials` may be fractional; count <= trials.
DiscreteTails binomial_tails(double trials, double p, double count);

/// log P(Binomial(trials, p) = count).
double log_binomial_mass(double trials, double p, double count);

DiscreteTails poisson_tails(double mean, double count);

/// About the least Poisson count that is as rare as this many standard deviations of a normal.
double visible_count(double mean, double sigmas);

/// A count of many rare, slightly repelling events, known by its first two moments.
struct CountMoments {
  double mean = 0;
  /// 1 - variance / mean: zero for a Poisson count.
  double shortfall = 0;
};

/// The binomial law with the given moments. Counts that it rules out take the Poisson law.
DiscreteTails count_tails(const CountMoments& moments, double count);

/// The law with P(Y = i) = exp(log_masses[i]), at `value`.
DiscreteTails table_tails(std::span<const double> log_masses, std::uint64_t value);

}  // namespace assay::stats
