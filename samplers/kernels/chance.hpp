// A kernel's random choices. They are drawn, or else followed one path at a time, which gives the
// exact transition probabilities of the very code that samples.
#pragma once

#include <cmath>
#include <cstddef>
#include <span>
#include <vector>

#include "assay/samplers/variates.hpp"

namespace assay::kernels {

/// Walks through every sequence of choices that has positive probability, depth first.
class Paths {
 public:
  /// The current path's choice among options with these weights.
  std::size_t choose(std::span<const double> weights);
  std::size_t choose_evenly(std::size_t count);

  /// Marks a draw from a continuous law, which makes the paths uncountable.
  void leave() { countable_ = false; }

  /// Goes on to the next path. After the last it returns false, and is back at the first.
  bool next();

  [[nodiscard]] double probability() const { return probability_; }
  [[nodiscard]] bool countable() const { return countable_; }
  /// The number of weights seen so far, as a measure of time.
  [[nodiscard]] std::size_t work() const { return work_; }

 private:
  struct Fork {
    std::size_t taken = 0;
    std::size_t end = 0;
  };

  Fork& fork();

  std::vector<Fork> forks_;
  std::size_t depth_ = 0;
  std::size_t work_ = 0;
  double probability_ = 1;
  bool countable_ = true;
};

class Chance {
 public:
  explicit Chance(RandomBits& bits, Paths* paths = nullptr) : bits_(bits), paths_(paths) {}

  /// Uniform on 0 to count - 1.
  std::size_t below(std::size_t count) {
    return paths_ != nullptr ? paths_->choose_evenly(count) : uniform_below(bits_, count);
  }

  /// True with this probability; never if it is NaN.
  bool with(double probability);

  /// The Metropolis test: true with probability min(1, exp(log_ratio)).
  bool accept(double log_ratio) { return log_ratio >= 0 || with(std::exp(log_ratio)); }

  /// An index, in proportion to weights whose sum is positive.
  std::size_t pick(std::span<const double> weights);

  /// For continuous draws.
  RandomBits& bits() {
    if (paths_ != nullptr) {
      paths_->leave();
    }
    return bits_;
  }

 private:
  RandomBits& bits_;
  Paths* paths_;
};

}  // namespace assay::kernels
