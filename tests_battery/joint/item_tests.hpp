// The tests of permutations and subsets.
#pragma once

#include <optional>

#include "tests_battery/joint/joint_tests.hpp"
#include "tests_battery/joint/tallies.hpp"

namespace assay::joint {

/// Tests of rows of distinct items from 0 to n - 1.
class ItemTests {
 public:
  virtual ~ItemTests() = default;

  virtual void add(Items row) = 0;
  /// Only after at least one row.
  virtual void look(const Look& look) = 0;
  virtual void describe(Result& result) const = 0;
};

std::unique_ptr<ItemTests> permutation_tests(std::size_t n, std::uint64_t key);

std::unique_ptr<ItemTests> cycle_weighted_tests(std::size_t n, laws::CycleWeights weights,
                                                std::uint64_t key);

/// If `shuffled`, the order within each row must be uniform too.
std::unique_ptr<ItemTests> subset_tests(std::uint64_t n, std::size_t k, bool shuffled,
                                        std::uint64_t key);

/// Checks that each row is `size` distinct items of n, and hands it on. If `start` is not known,
/// the data may count from 0 or from 1, and passes if it passes either way.
std::unique_ptr<JointTests> read_items(std::uint64_t n, std::size_t size,
                                       std::optional<std::uint64_t> start,
                                       const std::function<std::unique_ptr<ItemTests>()>& make);

FaultFinder item_fault_finder(std::uint64_t n, std::size_t size,
                              std::optional<std::uint64_t> start);

}  // namespace assay::joint
