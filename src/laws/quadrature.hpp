#pragma once

#include <functional>
#include <vector>

#include "src/laws/law.hpp"

namespace assay::laws {

/// The running integral of a non-negative function whose place and scale are unknown.
///
/// Pieces grow geometrically away from 0 and from each finite end, and the worst are then halved.
/// The rule takes in each piece's ends, so no jump hides. A peak narrower than about 1/5,000 of its
/// distance from those points can be missed. Doubles cannot come near enough to a pole at an end,
/// so its last stretch is integrated as a power of the distance, if it follows one.
class RunningIntegral {
 public:
  RunningIntegral(std::function<double(double)> function, double low, double high);

  /// The integrals up to x, and beyond it.
  [[nodiscard]] Split at(double x) const;

  [[nodiscard]] double total() const { return sums_.back().lower + upper_.mass; }

  /// An estimate of the absolute error, with what lies nearer to an end than doubles reach.
  [[nodiscard]] double error() const { return error_; }

 private:
  /// The integral within d of the end is mass (d / reach)^power, up to `reach`, which is 0 if there
  /// is no such pole.
  struct Pole {
    double end = 0;
    double reach = 0;
    double mass = 0;
    double power = 1;
    double error = 0;

    [[nodiscard]] double mass_to(double distance) const;
  };

  /// `inward` is 1 at the lower end and -1 at the upper.
  [[nodiscard]] Pole pole_at(double end, double inward, double width) const;

  std::function<double(double)> function_;
  Pole lower_;
  Pole upper_;
  std::vector<double> edges_;
  std::vector<Split> sums_;
  double error_ = 0;
};

}  // namespace assay::laws
