// x[n] = x[n-long] + x[n-short] modulo 2^bits, or with exclusive or in place of the sum.
#include <algorithm>
#include <functional>
#include <numeric>
#include <type_traits>

#include "generators/families.hpp"

namespace assay::generators {
namespace {

using Words = std::vector<std::uint64_t>;

template <class Combine>
class Lagged final : public Engine {
 public:
  /// `state` holds the last `long` values, oldest first.
  Lagged(Words state, std::size_t short_lag, unsigned bits, unsigned drop = 0)
      : long_(state.size()),
        short_(short_lag),
        bits_(bits),
        drop_(drop),
        state_(std::move(state)) {}

  [[nodiscard]] Range range() const override { return range_of_bits(bits_ - drop_); }

  void fill(std::span<std::uint64_t> words) override {
    const std::size_t start = state_.size();
    extend(words.size());
    std::ranges::transform(
        std::span(state_).subspan(start), words.begin(),
        [mask = low_mask(bits_), drop = drop_](std::uint64_t x) { return (x & mask) >> drop; });
    if (state_.size() > 4 * long_) {
      forget_past();
    }
  }

 private:
  void extend(std::size_t count) {
    const std::size_t start = state_.size();
    const std::size_t far = long_;
    const std::size_t near = short_;
    state_.resize(start + count);
    for (std::size_t n = start; n < start + count; ++n) {
      state_[n] = Combine{}(state_[n - far], state_[n - near]);
    }
  }

  void forget_past() {
    state_.erase(state_.begin(), state_.end() - static_cast<std::ptrdiff_t>(long_));
  }

  // Modulo z^long - z^(long-short) - 1, with coefficients modulo 2^64.
  [[nodiscard]] Words multiply(const Words& f, const Words& g) const {
    Words product(2 * long_ - 1);
    for (std::size_t i = 0; i < long_; ++i) {
      const std::uint64_t factor = f[i];
      for (std::size_t j = 0; factor != 0 && j < g.size(); ++j) {
        product[i + j] += factor * g[j];
      }
    }
    for (std::size_t i = product.size(); i-- > long_;) {
      product[i - long_] += product[i];
      product[i - short_] += product[i];
    }
    product.resize(long_);
    return product;
  }

  // If z^steps = Σ c[i] z^i, then x[n + steps] = Σ c[i] x[n + i].
  void leap(Uint128 steps) override {
    Words shift(long_);
    shift[1] = 1;
    Words c =
        power(shift, steps, [this](const Words& f, const Words& g) { return multiply(f, g); });
    if constexpr (std::is_same_v<Combine, std::bit_xor<>>) {
      std::ranges::transform(c, c.begin(), [](std::uint64_t value) { return value & 1; });
    }
    forget_past();
    extend(long_);
    for (auto x = state_.begin(); x != state_.begin() + std::ssize(c); ++x) {
      *x =
          std::inner_product(c.begin(), c.end(), x, std::uint64_t{0}, Combine{}, std::multiplies{});
    }
    state_.resize(long_);
  }

  std::size_t long_;
  std::size_t short_;
  unsigned bits_;
  unsigned drop_;
  Words state_;
};

constexpr std::uint64_t largest_lag = 1 << 20;

}  // namespace

EnginePointer make_lagged_fibonacci(spec::Spec& spec, std::uint64_t seed) {
  const std::uint64_t long_lag = spec.count("long_lag", 55, 2, largest_lag);
  const std::uint64_t short_lag = spec.count("short_lag", 24, 1, long_lag - 1);
  const unsigned bits = spec.small("bits", 32, 1, 64);
  const unsigned drop = spec.small("drop", 0, 0, bits - 1);
  Words state = initial_state(spec, seed, long_lag, low_mask(bits));
  if (std::ranges::all_of(state, [](std::uint64_t x) { return x % 2 == 0; })) {
    spec.refuse("every value of the state is even, so the lowest bit would stay zero");
  }
  return std::make_unique<Lagged<std::plus<>>>(std::move(state), short_lag, bits, drop);
}

// The bits obey b[n+degree] = b[n+tap] ^ b[n], and an output is the next 32 of them, first bit
// highest. Squaring the trinomial five times shows that the words obey the same recurrence.
EnginePointer make_tausworthe(spec::Spec& spec, std::uint64_t seed) {
  const std::uint64_t degree = spec.count("degree", 127, 2, largest_lag);
  const std::uint64_t tap = spec.count("tap", 63, 1, degree - 1);
  const Words start = initial_state(spec, seed, degree, 1);
  std::vector<bool> bits(start.begin(), start.end());
  for (std::size_t n = 0; n < 31 * degree; ++n) {
    bits.push_back(bits[n] != bits[n + tap]);
  }
  Words state(degree);
  for (std::size_t n = 0; n < bits.size(); ++n) {
    state[n / 32] = 2 * state[n / 32] + (bits[n] ? 1 : 0);
  }
  return std::make_unique<Lagged<std::bit_xor<>>>(std::move(state), degree - tap, 32);
}

EnginePointer make_r250(spec::Spec& spec, std::uint64_t seed) {
  return std::make_unique<Lagged<std::bit_xor<>>>(initial_state(spec, seed, 250, low_mask(32)), 147,
                                                  32);
}

}  // namespace assay::generators
