// Arithmetic modulo any m up to 2^128.
#pragma once

#include <vector>

#include "generators/engine.hpp"

namespace assay::generators {

class Modulus {
 public:
  /// Zero stands for 2^128.
  explicit constexpr Modulus(Uint128 value) : greatest_(value - 1) {}

  /// Reads the parameter `m`, from 2 to 2^`most_bits`.
  static Modulus read(spec::Spec& spec, unsigned most_bits);

  [[nodiscard]] constexpr Uint128 greatest() const { return greatest_; }
  [[nodiscard]] constexpr bool binary() const { return (greatest_ & (greatest_ + 1)) == 0; }

  [[nodiscard]] constexpr Uint128 reduce(Uint128 x) const {
    return binary() ? x & greatest_ : x % (greatest_ + 1);
  }
  [[nodiscard]] Uint128 residue(const spec::Integer& x) const;

  /// The arguments of the next three are residues.
  [[nodiscard]] constexpr Uint128 add(Uint128 x, Uint128 y) const {
    return x > greatest_ - y ? x - (greatest_ - y) - 1 : x + y;
  }
  [[nodiscard]] Uint128 multiply(Uint128 x, Uint128 y) const {
    return binary() || high_half(greatest_) == 0 ? reduce(x * y) : multiply_wide(x, y);
  }
  [[nodiscard]] bool invertible(Uint128 x) const;

  /// floor(x 2^bits / m), for an m below 2^128 and up to 64 bits.
  [[nodiscard]] std::uint64_t scale(Uint128 x, unsigned bits) const;

 private:
  [[nodiscard]] Uint128 multiply_wide(Uint128 x, Uint128 y) const;

  Uint128 greatest_;
};

/// The state of x -> a x + c after `steps` >= 1 steps from `x`.
Uint128 advance_affine(const Modulus& m, Uint128 a, Uint128 c, Uint128 x, Uint128 steps);

/// A square matrix of residues below 2^64, row by row.
struct Matrix {
  std::size_t order = 0;
  std::vector<std::uint64_t> entries;

  /// The step of x[n] = a[0] x[n-1] + a[1] x[n-2] + ... on a state that has its oldest value first.
  static Matrix companion(std::span<const std::uint64_t> coefficients);

  /// For exponent >= 1.
  [[nodiscard]] Matrix raised(const Modulus& m, Uint128 exponent) const;

  void apply(const Modulus& m, std::span<std::uint64_t> state) const;
};

}  // namespace assay::generators
