// The orders and cycles of permutations.
#pragma once

#include <algorithm>
#include <numeric>

#include "tests_battery/joint/tallies.hpp"

namespace assay::joint {

constexpr std::size_t longest_for_orders = 8;

/// n!, or 0 if there are too many orders to count each.
inline std::size_t order_count(std::size_t n) {
  std::size_t count = n <= longest_for_orders ? 1 : 0;
  for (std::size_t factor = 2; count > 0 && factor <= n; ++factor) {
    count *= factor;
  }
  return count;
}

/// The order of this number, in the order of a dictionary.
inline std::vector<std::uint64_t> order_at(std::size_t n, std::size_t number) {
  std::vector<std::uint64_t> order(n);
  std::iota(order.begin(), order.end(), 0);
  for (std::size_t i = 0; i < number; ++i) {
    std::ranges::next_permutation(order);
  }
  return order;
}

/// Calls `visit` with the length of each cycle, in the order of their least items.
template <class Visit>
void for_each_cycle(Items row, std::vector<std::uint8_t>& seen, Visit visit) {
  seen.assign(row.size(), 0);
  for (std::size_t first = 0; first < row.size(); ++first) {
    std::size_t length = 0;
    for (std::size_t i = first; seen[i] == 0; i = row[i]) {
      seen[i] = 1;
      ++length;
    }
    if (length > 0) {
      visit(length);
    }
  }
}

}  // namespace assay::joint
