// The laws of vectors, permutations and subsets, each with the tests that suit it.
#pragma once

#include <cstdint>
#include <functional>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assay/run/result.hpp"
#include "src/judge/trial.hpp"
#include "src/precision/resolution.hpp"
#include "tests_battery/uniforms/partition.hpp"

namespace assay::joint {

/// Whether the name before any parenthesis is that of such a law.
bool names_law(std::string_view specification);

/// One attempt's tests. Statistics do not depend on how the rows are cut into calls of `add`.
class JointTests {
 public:
  virtual ~JointTests() = default;

  /// Whole rows, one after another.
  virtual void add(std::span<const double> rows) = 0;

  /// Appends every statistic, as `Trial::look` describes them.
  virtual void look(double sigmas, std::vector<Outcome>& outcomes) = 0;

  /// Adds a few plots and figures.
  virtual void describe(Result& result) = 0;
};

/// Why the law rules a row out; empty if it does not.
using FaultFinder = std::function<std::string(std::span<const double> row)>;

struct JointLaw {
  /// With all parameters in force.
  std::string name{};
  /// The values in a row.
  std::size_t dimension = 0;
  /// In rows. The standard size takes about a second.
  judge::Sizes sizes{};
  std::uint64_t least = 1;
  std::function<std::unique_ptr<JointTests>(const precision::Resolution&, std::uint64_t noise_key)>
      start{};
  /// The test of support alone, which is far cheaper to make.
  std::function<FaultFinder(const precision::Resolution&)> fault_finder{};
};

/// Throws an Error that names a bad parameter.
JointLaw make_law(std::string_view specification);

}  // namespace assay::joint
