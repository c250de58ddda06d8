// The built-in samplers, by name.
#pragma once

#include <cstddef>
#include <cstdint>
#include <memory>
#include <span>
#include <string>
#include <string_view>

#include "assay/samplers/random_bits.hpp"

namespace assay {

/// A sampler of numbers, vectors, permutations or subsets. It holds no state between draws, so
/// threads may share it, and draws do not depend on how they are cut into calls.
///
///     const assay::Sampler gamma("gamma(shape=0.5,scale=2)");
///     std::mt19937_64 engine(1);
///     const double x = gamma(engine);
class Sampler {
 public:
  /// With no `method`, the default. Throws an Error that names an unknown sampler or method, or a
  /// parameter that is out of range.
  explicit Sampler(std::string_view specification, std::string_view method = "");

  /// The specification, with all parameters in force.
  [[nodiscard]] const std::string& name() const;
  [[nodiscard]] const std::string& method() const;

  /// Whether its values are integers.
  [[nodiscard]] bool integers() const;
  /// The values in one draw; 1 for a scalar.
  [[nodiscard]] std::size_t dimension() const;

  /// One draw of dimension 1. Beyond 2^53 only `integer` is exact.
  double operator()(RandomBits bits) const;
  [[nodiscard]] std::int64_t integer(RandomBits bits) const;

  /// Whole draws, one after another. The second form is only for integers.
  void fill(RandomBits bits, std::span<double> values) const;
  void fill(RandomBits bits, std::span<std::int64_t> values) const;

 private:
  struct State;
  std::shared_ptr<const State> state_;
};

}  // namespace assay
