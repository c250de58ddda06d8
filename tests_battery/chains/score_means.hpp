// Means of scores over dependent draws, with their errors.
#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include "tests_battery/chains/analysed.hpp"
#include "tests_battery/chains/long_run_variance.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/scores.hpp"

namespace assay::chains {

// How a series mixes, about the mean of all its chains. Its time is in draws.
struct Mixing {
  double mean = 0;
  double variance = 0;
  double time = 1;
  double degrees = laws::infinity;
};

inline Mixing mixing_of(const Draws& series) {
  if (series.values.empty()) {
    return {};
  }
  Mixing mixing{mean_of(series.values), variance_of(series.values)};
  const std::size_t size = (series.length() + 2047) / 2048;
  std::vector<double> blocks = block_means(series, size);
  centre_each(blocks, 1);
  const LongRun estimate = long_run({blocks, series.chains}, 1);
  if (estimate.spread > 0) {
    mixing.time = std::max(1.0, static_cast<double>(size) * estimate.variance / mixing.variance);
    mixing.degrees = estimate.degrees;
  }
  return mixing;
}

// A quantile beyond those that are always tested.
struct Tail {
  double level = 0;
  // How many times farther out it lies than that of an exponential tail, and at least 1. A walk
  // takes the square of this longer to get there and back.
  double reach = 1;

  [[nodiscard]] double share() const { return std::min(level, 1 - level); }
};

// The means of a parameter's scores, with their errors.
//
// A chain that happens to miss a tail has scores that look calm and quick, just when their mean is
// off. So a score's variance is never taken to be less than the claim says, nor its time less than
// that of the draws' ranks, which no wrong claim can flatten. A walk's visits to a heavy tail last
// so long that most runs see none of the longest, so there the time is taken to be up to 3.4 times
// what it seems.
class ScoreMeans {
 public:
  explicit ScoreMeans(const Analysed& parameter)
      : chains_(parameter.draws.chains),
        count_(size_of(parameter.draws.values)),
        tail_weight_(tail_weight(parameter.halves.sorted.values)),
        bulk_(mixing_of({parameter.halves.bulk, chains_})),
        folded_(mixing_of({parameter.halves.folded, chains_})) {}

  [[nodiscard]] Contrast of(std::size_t score, std::span<const double> values,
                            double least_variance) const {
    const Mixing own = mixing_of({values, chains_});
    const bool by_spread =
        folded_.variance > 0 &&
        (score == variance_score || (score != mean_score && folded_.time > bulk_.time));
    const Mixing& ranks = by_spread ? folded_ : bulk_;
    const double time = std::max(own.time, ranks.time);
    // Far from the law, nearly all scores of the mean are cut off, and the few others must not
    // count as a lack of data.
    const double degrees = score == mean_score ? ranks.degrees * ranks.time / time
                                               : std::min(own.degrees, ranks.degrees);
    return contrast(own, least_variance, allowed_time(time, 1), degrees);
  }

  [[nodiscard]] Contrast of(const Tail& tail, std::span<const double> values,
                            double least_variance) const {
    const Mixing own = mixing_of({values, chains_});
    const Mixing& ranks = slower_ranks();
    const double time = std::max(own.time, ranks.time);
    // The error of a tail that is nearly empty rests on the claim, not on the few draws in it.
    const double degrees = own.variance < least_variance / 2 ? ranks.degrees * ranks.time / time
                                                             : std::min(own.degrees, ranks.degrees);
    return contrast(own, least_variance, allowed_time(time, tail.reach), degrees);
  }

  // Whether ten effective draws are to be expected in the tail.
  [[nodiscard]] bool reaches(const Tail& tail) const {
    return count_ * tail.share() >= 10 * allowed_time(slower_ranks().time, tail.reach);
  }

 private:
  [[nodiscard]] const Mixing& slower_ranks() const {
    return folded_.time > bulk_.time ? folded_ : bulk_;
  }

  [[nodiscard]] double allowed_time(double time, double reach) const {
    return 1 + (time - 1) * (1 + 0.6 * tail_weight_) * square(reach);
  }

  [[nodiscard]] Contrast contrast(const Mixing& own, double least_variance, double time,
                                  double degrees) const {
    // Slow parts are looked for down to a few dozen batches, and the error is known no better.
    constexpr double most_degrees = 48;
    return {own.mean, std::max(own.variance, least_variance) * time / count_,
            std::min(degrees, most_degrees)};
  }

  std::size_t chains_;
  double count_;
  double tail_weight_;
  Mixing bulk_;
  Mixing folded_;
};

}  // namespace assay::chains
