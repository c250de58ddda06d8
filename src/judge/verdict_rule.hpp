// How alpha is divided. docs/verdicts.md derives it.
//
// A look compares the least of its p-values with its level divided by their number, which holds
// under any dependence. The levels of all looks, weighted by the chance of reaching them, sum to
// at most alpha.
#pragma once

#include <algorithm>
#include <cmath>

namespace assay::judge {

class VerdictRule {
 public:
  static constexpr int attempts = 3;

  explicit VerdictRule(double alpha) : alpha_(alpha) {}

  /// Each look between rounds. A tenth of the level is spread over 50 of them, more than any run
  /// has.
  [[nodiscard]] double early_level(int attempt) const { return level(attempt) / 500; }

  /// The last look of an attempt. The main run keeps two thirds back if it can retry.
  [[nodiscard]] double last_level(int attempt, bool can_retry) const {
    return level(attempt) * (attempt == 1 && can_retry ? 0.3 : 0.9);
  }

  /// A statistic below this level, but not failing, is retried. Two looks at moderate levels rest
  /// on tails that simulation can verify.
  [[nodiscard]] double suspect_level() const { return std::min(0.02, std::cbrt(0.3 * alpha_)); }

 private:
  // Attempt k is reached with probability at most suspect_level^(k-1).
  [[nodiscard]] double level(int attempt) const {
    return attempt == 1
               ? alpha_
               : std::min(suspect_level(), 0.3 * alpha_ / std::pow(suspect_level(), attempt - 1));
  }

  double alpha_;
};

}  // namespace assay::judge
