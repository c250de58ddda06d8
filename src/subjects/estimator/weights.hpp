#pragma once

#include <span>
#include <vector>

#include "assay/run/result.hpp"

namespace assay::estimator {

/// The importance weights of a few replications.
class WeightPool {
 public:
  /// Takes one replication's. Returns whether more are wanted. Throws an Error for one that is
  /// negative or NaN.
  bool add(std::span<const double> weights);

  /// Adds their mean, effective size and tail index, if there are any.
  void describe(Result& result, bool unit_mean) const;

 private:
  std::vector<double> weights_;
  double effective_ = 0;
  double replications_ = 0;
};

}  // namespace assay::estimator
