// All tests of single draws.
#pragma once

#include <memory>
#include <span>
#include <vector>

#include "src/precision/resolution.hpp"
#include "tests_battery/uniforms/partition.hpp"
#include "tests_battery/uniforms/reference.hpp"

namespace assay::sampler {

class ScalarTests {
 public:
  virtual ~ScalarTests() = default;

  /// `integers` holds the same values exactly, and is needed only for a law on the integers.
  virtual void add(std::span<const double> values, std::span<const std::int64_t> integers) = 0;
  virtual void look(double sigmas, std::vector<Outcome>& outcomes) const = 0;
  /// Why rounding leaves too little to support a pass; empty if it does not.
  [[nodiscard]] virtual std::string undecided() const { return ""; }
  /// Adds plots and figures, and for a failure its likely cause.
  virtual void describe(Result& result) const = 0;
};

std::unique_ptr<ScalarTests> test_against_law(laws::Law law,
                                              const precision::Resolution& resolution,
                                              std::uint64_t noise_key);

/// Two-sample tests, of draws that were stored with this precision. They need `integers` if the
/// reference has any.
std::unique_ptr<ScalarTests> test_against_sample(const uniforms::Reference& reference,
                                                 const precision::Precision& stored,
                                                 std::uint64_t noise_key);

/// What is wrong with one value, as "is not a number"; empty if the law admits it.
std::function<std::string(double, std::int64_t)> fault_finder(
    laws::Law law, const precision::Resolution& resolution);

}  // namespace assay::sampler
