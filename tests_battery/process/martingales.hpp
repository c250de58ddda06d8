// Tests whose p-values are bounds by Ville's inequality. They hold at any sample size, also when
// that size depends on the data, as the number of visits to a state does.
#pragma once

#include <array>
#include <cstdint>
#include <span>
#include <vector>

#include "assay/run/result.hpp"
#include "src/laws/paths/path_law.hpp"

namespace assay::process {

/// A bound on the log p-value of one tally, on both sides.
double tally_log_p(const paths::Tally& tally);

/// Appends the worst tally of each sort. The i-th is charged in proportion to i, so that they need
/// not be known beforehand.
void look_at_tallies(std::span<const paths::Tally> tallies, double sigmas,
                     std::vector<Outcome>& outcomes);

/// Tests that uniforms cannot be predicted from the state, the time or the innovation before.
class Dependence {
 public:
  /// `previous` is the latest uniform of any stream.
  void add(double uniform, double state, double time, double previous);

  void look(const std::vector<Parameter>& parameters, double sigmas,
            std::vector<Outcome>& outcomes) const;

 private:
  // Scores a value by the mean and deviation of earlier ones.
  class Scale {
   public:
    double score(double x);

   private:
    std::uint64_t count_ = 0;
    double origin_ = 0;
    double sum_ = 0;
    double squares_ = 0;
    double centre_ = 0;
    double precision_ = 0;
  };

  struct Sums {
    double level = 0;
    double spread = 0;
    double variance = 0;
  };

  Scale states_;
  Scale times_;
  std::array<Sums, 4> sums_{};
};

}  // namespace assay::process
