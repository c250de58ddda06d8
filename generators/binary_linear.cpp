// With T the step and P(T) state = 0, T^n state = (z^n mod P)(T) state. P is found from the state
// itself by Wiedemann's method, so no generator needs a table of jump polynomials.
#include "generators/binary_linear.hpp"

#include <boost/dynamic_bitset.hpp>

namespace assay::generators {
namespace {

// Bit i is the coefficient of z^i.
using Polynomial = boost::dynamic_bitset<std::uint64_t>;
using Words = std::vector<std::uint64_t>;

// Berlekamp-Massey. Returns the least recurrence of the sequence, with size() = degree + 1.
Polynomial least_recurrence(const Polynomial& sequence) {
  const std::size_t size = sequence.size() + 1;
  Polynomial current(size, 1);
  Polynomial spare(size, 2);
  Polynomial residual = sequence;  // current * sequence / z^n, and likewise for spare
  residual.resize(size);
  Polynomial spare_residual = (residual << 1).set(0);
  std::size_t degree = 0;
  for (std::size_t n = 0; n < sequence.size(); ++n) {
    if (residual[0]) {
      current ^= spare;
      residual ^= spare_residual;
      if (2 * degree <= n) {
        spare ^= current;
        spare_residual ^= residual;
        degree = n + 1 - degree;
      }
    }
    spare <<= 1;
    residual >>= 1;
  }
  Polynomial reversed(degree + 1);
  for (std::size_t i = 0; i <= degree; ++i) {
    reversed[i] = current[degree - i];
  }
  return reversed;
}

// f g mod `modulus`, all of one size. A modulus of zeros reduces nothing.
Polynomial multiply(const Polynomial& f, const Polynomial& g, const Polynomial& modulus) {
  Polynomial product(modulus.size());
  std::size_t end = f.size();
  while (end > 0 && !f[end - 1]) {
    --end;
  }
  for (std::size_t i = end; i-- > 0;) {
    product <<= 1;
    if (f[i]) {
      product ^= g;
    }
    if (product[product.size() - 1]) {
      product ^= modulus;
    }
  }
  return product;
}

Words evaluate(const Polynomial& polynomial, Words state, const LinearStep& step) {
  Words sum(state.size());
  for (std::size_t i = 0; i < polynomial.size(); ++i) {
    if (polynomial[i]) {
      std::ranges::transform(sum, state, sum.begin(), std::bit_xor{});
    }
    step(state);
  }
  return sum;
}

// Each pass removes from the state whatever shows in one of its bits, until nothing is left.
Polynomial annihilator(Words state, unsigned bits, const LinearStep& step) {
  Polynomial result(1, 1);
  for (;;) {
    const auto word = std::ranges::find_if(state, [](std::uint64_t value) { return value != 0; });
    if (word == state.end()) {
      return result;
    }
    const auto index = static_cast<std::size_t>(word - state.begin());
    const std::uint64_t bit = std::bit_floor(*word);
    Polynomial sequence(2 * (state.size() * bits + 1 - result.size()));
    Words walker = state;
    for (std::size_t n = 0; n < sequence.size(); ++n) {
      sequence[n] = (walker[index] & bit) != 0;
      step(walker);
    }
    Polynomial factor = least_recurrence(sequence);
    state = evaluate(factor, state, step);
    result.resize(result.size() + factor.size() - 1);
    factor.resize(result.size());
    result = multiply(factor, result, Polynomial(result.size()));
  }
}

}  // namespace

void leap_linear(std::span<std::uint64_t> state, unsigned bits, const LinearStep& step,
                 Uint128 steps) {
  const Words start(state.begin(), state.end());
  const Polynomial modulus = annihilator(start, bits, step);
  if (modulus.size() < 3) {  // z + 1 holds the state, and z sends it to zero.
    step(state);
    return;
  }
  const Polynomial shift =
      power(Polynomial(modulus.size(), 2), steps,
            [&](const Polynomial& f, const Polynomial& g) { return multiply(f, g, modulus); });
  std::ranges::copy(evaluate(shift, start, step), state.begin());
}

}  // namespace assay::generators
