// The generic methods, which make a sampler from your own functions or weights.
//
// Each returns a function that holds no state between draws and takes any standard engine. Bad
// arguments get an assay::Error, and so does a rejection loop that fails a million times.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <span>
#include <vector>

#include "assay/samplers/random_bits.hpp"

namespace assay {

using RealFunction = std::function<double(double)>;
using RealSampler = std::function<double(RandomBits)>;
using IntegerSampler = std::function<std::int64_t(RandomBits)>;
using VectorSampler = std::function<void(RandomBits, std::span<double>)>;

/// The quantile of a uniform that is never 0 or 1.
RealSampler by_inversion(RealFunction quantile);

/// Solves cdf(x) = U on [low, high], in about five calls of a smooth cdf for each draw.
RealSampler by_numerical_inversion(RealFunction cdf,
                                   double low = -std::numeric_limits<double>::infinity(),
                                   double high = std::numeric_limits<double>::infinity());

// These three give an index from 0, with probability in proportion to its weight.

/// A binary search of the cumulative weights. A larger word never gives a smaller index.
IntegerSampler by_discrete_inversion(std::span<const double> weights);

/// A table of equally likely slots, with inversion for what the slots leave over.
IntegerSampler by_table_lookup(std::span<const double> weights);

/// Walker's aliases: two words a draw, for any number of weights.
IntegerSampler by_alias(std::span<const double> weights);

/// A draw from one of `parts`, chosen in proportion to its weight.
RealSampler by_composition(std::span<const double> weights, std::vector<RealSampler> parts);

struct Rejection {
  RealSampler proposal{};
  /// The target's density over the envelope: from 0 to 1. A value above 1 is an Error.
  RealFunction acceptance{};
  /// If given, a cheap lower bound on `acceptance`.
  RealFunction squeeze{};
};

RealSampler by_rejection(Rejection method);

struct LogConcave {
  /// The logarithm of the density up to a constant, and its derivative.
  RealFunction log_density{};
  RealFunction slope{};
  /// Points inside the support. Towards an infinite end, the density must fall at one of them.
  std::vector<double> points{};
  double low = -std::numeric_limits<double>::infinity();
  double high = std::numeric_limits<double>::infinity();
};

/// Gilks and Wild's envelope of tangents and squeeze of chords. They adapt before the first draw,
/// until the squeeze holds 99% of the envelope.
RealSampler by_adaptive_rejection(LogConcave density);

struct RatioOfUniforms {
  /// The logarithm of a density f, up to a constant; -infinity outside the support.
  RealFunction log_density{};
  /// Bounds on sqrt(f(x)), and on x sqrt(f(x)) from below and above.
  double height = 1;
  double least = 0;
  double most = 0;
};

RealSampler by_ratio_of_uniforms(RatioOfUniforms method);

/// One coordinate, given those before it.
using Conditional = std::function<double(RandomBits, std::span<const double> earlier)>;

/// Fills a vector with as many coordinates as there are conditionals.
VectorSampler by_conditionals(std::vector<Conditional> conditionals);

}  // namespace assay
