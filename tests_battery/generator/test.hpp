// What a statistical test implements.
//
// The runner cuts the stream into disjoint blocks, extracts the values that the test's plan asks
// for, and hands each block to `measure`. The runner owns the second stage. The test owns whatever
// it pools over all its blocks.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/simd/extract.hpp"
#include "src/stats/noise.hpp"
#include "src/stats/tails.hpp"

namespace assay::generator {

using simd::Sampling;

/// The most bits that the fields of one value may span.
constexpr std::uint64_t longest_extent = 1 << 15;

struct Plan {
  Sampling sampling{};
  /// The values in a block. The null law holds from `least` to `limit`; the runner chooses a size
  /// up to `most`, and only the textbook form goes beyond.
  std::uint64_t least = 1;
  std::uint64_t most = 1 << 15;
  std::uint64_t limit = 1 << 24;
  /// If not zero, a larger block is thinned to about this many values, in no order, by keeping
  /// those whose top bits are zero. Values of over 64 bits are then cut to their next 64.
  std::uint64_t sieve_to = 0;
  /// The test never writes to its values, so they may be the stream's own memory.
  bool read_only = false;

  [[nodiscard]] unsigned most_sieve() const {
    return sieve_to > 0 ? bits_needed(most / sieve_to) - 1 : 0;
  }
};

struct Block {
  std::span<std::uint64_t> values{};
  /// How many blocks of this test came before, and where in the stream this one starts.
  std::uint64_t index = 0;
  std::uint64_t first_bit = 0;
  /// The top bits that are zero in every value.
  unsigned sieve = 0;
  /// Whether the second stage will use this block.
  bool wants_first_stage = true;
  stats::Noise noise{0};
};

struct FirstStage {
  double statistic = 0;
  /// Of a continuous or randomised statistic, so that each tail is uniform.
  stats::Tails tails{};
};

/// A statistic of all the data so far. For a sound stream, P(log_p <= log t) <= t for every t.
struct Statistic {
  std::string name{};
  double value = 0;
  double log_p = 0;
  /// What was seen, for when the statistic fails: "bit 0 is always 1".
  std::string finding{};
  /// What it would have seen, for when it passes: "a bit biased by 2e-05".
  std::string sensitivity{};
};

/// The setting in which the data so far is judged.
struct Look {
  stats::Noise noise{0};
  /// How many standard deviations it takes to fail.
  double sigmas = 6;
};

/// What a test has counted over all blocks, for a plot.
struct ClassCounts {
  std::span<const std::uint64_t> observed{};
  std::span<const double> probabilities{};
  /// The class that fits worst.
  std::size_t furthest = 0;
  std::function<std::string(std::size_t)> name{};
};

class Test {
 public:
  virtual ~Test() = default;

  [[nodiscard]] virtual Plan plan() const = 0;

  /// The values that `n` observations take: n of them, unless an observation is a gap, a hand or a
  /// matrix. It increases strictly with n.
  [[nodiscard]] virtual std::uint64_t values_for(std::uint64_t n) const { return n; }

  /// The most observations that fit in this many values.
  [[nodiscard]] std::uint64_t observations_in(std::uint64_t values) const {
    std::uint64_t n = 0;
    for (std::uint64_t step = std::bit_floor(values); step > 0; step /= 2) {
      n += values_for(n + step) <= values ? step : 0;
    }
    return n;
  }

  /// Called from many threads at once. What is pooled must not depend on the order of the blocks.
  virtual std::optional<FirstStage> measure(Block& block) = 0;

  /// Called between rounds, after at least one block.
  virtual std::vector<Statistic> pooled(Look& look) = 0;

  /// The rest is for plots, and is called after the run, if there was a block.
  [[nodiscard]] virtual bool counts_classes() const { return false; }
  [[nodiscard]] virtual ClassCounts class_counts() const { return {}; }

  /// From a test that can name a bit of the word: a log p-value for each, or NaN if it was not
  /// tried.
  [[nodiscard]] virtual std::vector<double> log_p_by_bit() const { return {}; }
};

using TestPointer = std::unique_ptr<Test>;

}  // namespace assay::generator
