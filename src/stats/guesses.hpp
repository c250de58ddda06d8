// Whether guesses at the next outcome are right more often than chance allows.
#pragma once

#include <array>
#include <cstdint>

namespace assay::stats {

/// The likelihood ratio of "with probability e, the outcome is the one guessed" is a martingale if
/// each guess rests on the past alone. So by Ville's inequality its reciprocal is a p-value, at any
/// number of guesses. The shares e run from 1/2 down to 5e-7.
class Guesses {
 public:
  void miss() { ++misses_; }

  /// `odds` is the weight that the guess gave to the outcome, at most 1 over all outcomes, divided
  /// by an upper bound on the outcome's chance given the past.
  void hit(double odds);

  [[nodiscard]] std::uint64_t hits() const { return hits_; }
  [[nodiscard]] std::uint64_t count() const { return hits_ + misses_; }
  [[nodiscard]] double log_p() const;

 private:
  std::array<double, 11> log_gains_{};
  std::uint64_t hits_ = 0;
  std::uint64_t misses_ = 0;
};

}  // namespace assay::stats
