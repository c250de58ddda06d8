#pragma once

#include <vector>

#include "tests_battery/chains/draws.hpp"

namespace assay::chains {

/// The sum of x[t] x[t + lag] over all chains, divided by the number of draws. Lags are computed
/// only as far as they are asked for: by direct sums at first, and then all at once by an FFT.
class Autocovariance {
 public:
  /// The draws are centred already, and outlive this object.
  explicit Autocovariance(const Draws& centred) : draws_(centred) {}

  /// 0 beyond the length of a chain.
  double at(std::size_t lag);

 private:
  void sum_more_lags();
  void transform_all_lags();

  Draws draws_;
  std::vector<double> known_;
};

/// Geyer's initial positive sequence: -c(0) + 2 (c(0) + c(1)) + 2 (c(2) + c(3)) + ..., up to the
/// first pair that is not positive.
struct PositiveSequence {
  /// The limit of N times the variance of the mean of N draws.
  double variance = 0;
  /// The lags 0, 1, ... that went into it.
  std::size_t lags = 0;
};

PositiveSequence positive_sequence(Autocovariance& covariance);

}  // namespace assay::chains
