#pragma once

#include <functional>
#include <vector>

#include "src/laws/law.hpp"

namespace assay::laws {

/// The running integral of a non-negative function whose place and scale are unknown.
///
/// Pieces grow geometrically away from 0 and from each finite end, and the worst are then halved.
/// The rule takes in each piece's ends, so no jump hides. A peak narrower than about 1/5,000 of its
/// distance from those points can be missed.
class RunningIntegral {
 public:
  RunningIntegral(std::function<double(double)> function, double low, double high);

  /// The integrals up to x, and beyond it.
  [[nodiscard]] Split at(double x) const;

  [[nodiscard]] double total() const { return sums_.back().lower; }

  /// An estimate of the absolute error, with what lies nearer to an end than doubles reach.
  [[nodiscard]] double error() const { return error_; }

 private:
  std::function<double(double)> function_;
  std::vector<double> edges_;
  std::vector<Split> sums_;
  double error_ = 0;
};

}  // namespace assay::laws
