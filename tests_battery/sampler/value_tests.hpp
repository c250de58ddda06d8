// The tests on a sampler's own values, for what the map to uniforms hides.
#pragma once

#include <memory>
#include <optional>
#include <span>
#include <vector>

#include "tests_battery/uniforms/cell_counts.hpp"

namespace assay::sampler {

struct Batch {
  std::span<const double> values;
  /// As Partition::Edge describes them.
  std::span<const std::int64_t> keys;
  std::span<const std::uint32_t> cells;
};

class ValueTest {
 public:
  virtual ~ValueTest() = default;
  virtual void add(const Batch& batch) = 0;
  virtual void look(const uniforms::CellCounts& cells, std::vector<Outcome>& outcomes) const = 0;
};

/// Which values a correct sampler may give, once they are rounded.
class Admitted {
 public:
  explicit Admitted(const uniforms::Partition& partition);

  /// What is wrong with a value, such as "is above the support's end, 1"; empty if nothing is.
  [[nodiscard]] std::string_view fault(double value, std::int64_t key) const;

  /// All keys between these are admitted.
  std::int64_t least = 0;
  std::int64_t greatest = 0;

 private:
  const uniforms::Partition& partition_;
};

/// For each cell, a bound on the probability of any one stored value in it.
std::vector<double> heaviest_values(const uniforms::Partition& partition);
/// The least such bound, which the bits in a sampler's uniforms set.
double lightest_value(const precision::Resolution& resolution);

/// support and extremes.
std::unique_ptr<ValueTest> make_support(const uniforms::Partition& partition);
/// These are null where they do not apply.
std::unique_ptr<ValueTest> make_atoms(const uniforms::Partition& partition);
std::unique_ptr<ValueTest> make_ties(const uniforms::Partition& partition);
std::unique_ptr<ValueTest> make_missing_ties(const uniforms::Partition& partition);
std::unique_ptr<ValueTest> make_stretches(const uniforms::Partition& partition);
std::unique_ptr<ValueTest> make_granularity(const uniforms::Partition& partition);
std::unique_ptr<ValueTest> make_residues(const uniforms::Partition& partition);

}  // namespace assay::sampler
