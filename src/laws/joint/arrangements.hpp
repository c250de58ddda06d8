// What is true of permutations and subsets of the items 0 to n - 1.
#pragma once

#include <cstdint>
#include <functional>
#include <vector>

#include "src/laws/law.hpp"

namespace assay::laws {

/// A statistic of one uniform permutation.
struct PermutationCount {
  double mean = 0;
  double variance = 0;
  /// log E exp(t (X - mean)), or a bound on it from above.
  std::function<double(double t)> cumulants{};
};

/// Neighbours in rising order; pairs in falling order; cycles; items in their own place.
PermutationCount ascents_law(std::uint64_t n);
PermutationCount inversions_law(std::uint64_t n);
PermutationCount cycles_law(std::uint64_t n);
PermutationCount fixed_points_law(std::uint64_t n);

/// When `wanted` items are chosen among `left`, the law of how many are passed over before the
/// first: P(G < gap) and P(G = gap).
struct GapMass {
  Split before;
  double at = 0;
};
GapMass gap_mass(std::uint64_t left, std::uint64_t wanted, std::uint64_t gap);

/// A bound on the error of the above.
double gap_error(std::uint64_t n, std::uint64_t k);

/// Permutations whose weight is exp(-penalties[j - 1]) for each cycle of length j.
class CycleWeights {
 public:
  CycleWeights(std::size_t n, std::vector<double> penalties);

  /// The log probability that, with `left` items in no cycle yet, a given one lies in a cycle of
  /// this length. Its other members are then uniform.
  [[nodiscard]] double log_length_mass(std::size_t left, std::size_t length) const;

  /// The probability that this cycle closes at `length`, given that it has not closed before.
  [[nodiscard]] double closing(std::size_t left, std::size_t length) const {
    return closings_[left][length - 1];
  }

 private:
  std::vector<double> penalties_;
  /// The log mean weight of the permutations of each size.
  std::vector<double> log_means_;
  std::vector<std::vector<double>> closings_;
};

}  // namespace assay::laws
