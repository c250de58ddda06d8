// The remainders of integers, for the tests that do not hold single draws of a law.
#pragma once

#include <array>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "src/judge/test.hpp"
#include "tests_battery/uniforms/partition.hpp"

namespace assay::sampler {

constexpr std::array<std::size_t, 6> residue_moduli{2, 3, 4, 5, 8, 16};
/// The most that declared bits excuse in the share of a remainder. A uniform that is scaled and
/// floored to a range near its own is off by far more, and that is a defect.
constexpr double most_excused_share = 1e-3;

/// A multiple of them all.
constexpr std::size_t residue_period = 240;

constexpr std::size_t residue_of(std::int64_t value) {
  const std::int64_t rest = value % std::int64_t{residue_period};
  return static_cast<std::size_t>(rest < 0 ? rest + std::int64_t{residue_period} : rest);
}

/// "are even", or "leave 2 when divided by 3".
std::string describe_residue(std::size_t residue, std::size_t modulus);

/// Remainders overall and in each sixteenth of a law. The integers are independent, or come in
/// independent groups that are each drawn without replacement.
class ResidueTest {
 public:
  virtual ~ResidueTest() = default;

  virtual void add_integers(std::span<const std::int64_t> integers) = 0;
  /// Findings call the integers `unit`, and add `start` to them.
  virtual void look_at(const judge::Test& test, std::string_view unit, std::uint64_t start,
                       std::vector<Outcome>& outcomes) const = 0;
};

/// Null unless the law is a wide one on the integers. The partition must outlive the test.
std::unique_ptr<ResidueTest> make_residue_test(const uniforms::Partition& partition);

}  // namespace assay::sampler
