#include "src/stats/guesses.hpp"

#include <algorithm>
#include <cmath>

#include "src/stats/tails.hpp"

namespace assay::stats {

void Guesses::hit(double odds) {
  ++hits_;
  double share = 0.5;
  for (double& gain : log_gains_) {
    gain += std::log1p(share * (odds - 1));
    share /= 4;
  }
}

double Guesses::log_p() const {
  double best = 0;
  double share = 0.5;
  for (const double gain : log_gains_) {
    best = std::max(best, gain + static_cast<double>(misses_) * std::log1p(-share));
    share /= 4;
  }
  return log_bonferroni(-best, static_cast<double>(log_gains_.size()));
}

}  // namespace assay::stats
