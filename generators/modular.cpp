#include "generators/modular.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <boost/multiprecision/cpp_int.hpp>
#include <utility>

namespace assay::generators {

using Wide = boost::multiprecision::uint256_t;

Modulus Modulus::read(spec::Spec& spec, unsigned most_bits) {
  const spec::Integer m = spec.integer("m");
  if (m.negative || (!m.full && m.magnitude < 2) || bits_needed(m.magnitude - 1) > most_bits) {
    spec.refuse(fmt::format("m must be from 2 to 2^{}", most_bits));
  }
  return Modulus(m.magnitude);
}

Uint128 Modulus::residue(const spec::Integer& x) const {
  const Uint128 value = x.full ? add(reduce(~Uint128{0}), 1) : reduce(x.magnitude);
  return x.negative && value != 0 ? greatest_ - value + 1 : value;
}

bool Modulus::invertible(Uint128 x) const {
  if (binary()) {
    return (x & 1) != 0;
  }
  for (Uint128 other = greatest_ + 1; other != 0;) {
    x = std::exchange(other, x % other);
  }
  return x == 1;
}

Uint128 Modulus::multiply_wide(Uint128 x, Uint128 y) const {
  return static_cast<Uint128>(Wide(x) * Wide(y) % Wide(greatest_ + 1));
}

std::uint64_t Modulus::scale(Uint128 x, unsigned bits) const {
  return static_cast<std::uint64_t>((Wide(x) << bits) / Wide(greatest_ + 1));
}

Uint128 advance_affine(const Modulus& m, Uint128 a, Uint128 c, Uint128 x, Uint128 steps) {
  using Map = std::pair<Uint128, Uint128>;
  const auto [multiplier, increment] = power(Map{a, c}, steps, [&](const Map& f, const Map& g) {
    return Map{m.multiply(f.first, g.first), m.add(m.multiply(f.first, g.second), f.second)};
  });
  return m.add(m.multiply(multiplier, x), increment);
}

Matrix Matrix::companion(std::span<const std::uint64_t> coefficients) {
  const std::size_t order = coefficients.size();
  Matrix matrix{order, std::vector<std::uint64_t>(order * order)};
  for (std::size_t row = 0; row + 1 < order; ++row) {
    matrix.entries[row * order + row + 1] = 1;
  }
  std::ranges::copy(coefficients, matrix.entries.rbegin());
  return matrix;
}

Matrix Matrix::raised(const Modulus& m, Uint128 exponent) const {
  return power(*this, exponent, [&](const Matrix& left, const Matrix& right) {
    Matrix product{order, std::vector<std::uint64_t>(order * order)};
    for (std::size_t i = 0; i < order * order; ++i) {
      Uint128 sum = 0;
      for (std::size_t k = 0; k < order; ++k) {
        sum = m.add(
            sum, m.multiply(left.entries[i - i % order + k], right.entries[k * order + i % order]));
      }
      product.entries[i] = low_half(sum);
    }
    return product;
  });
}

void Matrix::apply(const Modulus& m, std::span<std::uint64_t> state) const {
  const std::vector<std::uint64_t> old(state.begin(), state.end());
  for (std::size_t row = 0; row < order; ++row) {
    Uint128 sum = 0;
    for (std::size_t k = 0; k < order; ++k) {
      sum = m.add(sum, m.multiply(entries[row * order + k], old[k]));
    }
    state[row] = low_half(sum);
  }
}

}  // namespace assay::generators
