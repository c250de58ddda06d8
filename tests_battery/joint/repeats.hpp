// Rows that equal an earlier one, and stretches of rows that come again.
#pragma once

#include <cstdint>
#include <span>
#include <string_view>
#include <vector>

#include "tests_battery/joint/table.hpp"
#include "tests_battery/uniforms/stretches.hpp"

namespace assay::joint {

/// Equal rows have equal keys.
std::int64_t row_key(std::span<const std::uint64_t> row);
std::int64_t row_key(std::span<const double> row);

class Repeats {
 public:
  /// For rows that each have the probability `mass`.
  static Repeats of_equal_masses(double mass) { return {repeats_test, mass, 1}; }
  /// For rows that each come with a bound on their probability, which is raised to `lightest`.
  /// Equal rows count towards `test`.
  static Repeats of_any_masses(const judge::Test& test, double lightest) {
    return {test, lightest, most_levels};
  }

  /// `mass` must follow from the row alone.
  void add(std::int64_t key, double mass = 0);
  void look(std::vector<Outcome>& outcomes);

 private:
  static constexpr std::size_t most_levels = 64;

  Repeats(const judge::Test& test, double lightest, std::size_t levels);
  void look_at_ties(std::vector<Outcome>& outcomes);

  judge::Test test_;
  /// The rows of level i have a probability of at most lightest 2^i.
  double lightest_;
  std::size_t levels_;
  /// Of the first 2^20 rows, each with its level in its lowest bits.
  std::vector<std::uint64_t> hashes_;
  std::vector<std::int64_t> held_;
  uniforms::StretchesOfAnyLaw stretches_;
};

}  // namespace assay::joint
