// What a column of numbers looks like.
#pragma once

#include <algorithm>
#include <cmath>
#include <functional>
#include <set>
#include <span>
#include <vector>

#include "src/precision/learner.hpp"
#include "src/subjects/process/times.hpp"

namespace assay::process::shapes {

using Column = std::span<const double>;

inline bool whole(Column values) {
  return std::ranges::all_of(values, [](double x) { return x == std::floor(x); });
}

inline bool constant(Column values) {
  return std::ranges::adjacent_find(values, std::not_equal_to()) == values.end();
}

/// It never falls. NaN, which may pad the end, is passed over.
inline bool rising(Column values) {
  return std::ranges::adjacent_find(values, std::greater()) == values.end();
}

/// It never falls, and ends above its start.
inline bool climbs(Column values) { return rising(values) && values.back() > values.front(); }

inline bool even(Column values) {
  precision::Learner learner;
  learner.observe(values);
  return values.size() > 2 && evenly_spaced(values, learner.result());
}

/// 0, 1, 2, ... or 1, 2, 3, ...
inline bool counts_up(Column values) {
  return values.size() > 2 && (values[0] == 0 || values[0] == 1) &&
         std::ranges::adjacent_find(values, [](double a, double b) { return b != a + 1; }) ==
             values.end();
}

/// The lengths of the runs of equal values.
inline std::vector<std::size_t> runs(Column values) {
  std::vector<std::size_t> lengths;
  for (std::size_t i = 0; i < values.size(); ++i) {
    if (i == 0 || values[i] != values[i - 1]) {
      lengths.push_back(0);
    }
    ++lengths.back();
  }
  return lengths;
}

/// The times rise within each run of equal numbers, and mostly begin anew with the next. A few may
/// be out of order, which the reader reports with their place.
inline bool restarts(Column times, Column numbers) {
  std::size_t within = 0;
  std::size_t between = 0;
  for (std::size_t i = 1; i < times.size(); ++i) {
    (numbers[i] == numbers[i - 1] ? within : between) += times[i] <= times[i - 1] ? 1U : 0U;
  }
  return 4 * between >= runs(numbers).size() && 10 * within <= times.size();
}

/// Equal values lie together.
inline bool grouped(Column values) {
  return std::set(values.begin(), values.end()).size() == runs(values).size();
}

}  // namespace assay::process::shapes
