// x[n] = x[n-short] - x[n-long] - borrow mod 2^bits, by Marsaglia and Zaman, and Lüscher's RANLUX.
// Both are seeded as the C++ standard seeds them.
#include <boost/multiprecision/cpp_int.hpp>
#include <random>

#include "generators/families.hpp"

namespace assay::generators {
namespace {

using Big = boost::multiprecision::number<boost::multiprecision::cpp_int_backend<>,
                                          boost::multiprecision::et_off>;

class SubtractWithBorrow final : public Engine {
 public:
  SubtractWithBorrow(unsigned bits, std::size_t short_lag, std::size_t long_lag, std::uint64_t seed)
      : bits_(bits), short_(short_lag), long_(long_lag), state_(long_lag) {
    std::linear_congruential_engine<std::uint64_t, 40014, 0, 2147483563> seeder(seed == 0 ? 19780503
                                                                                          : seed);
    for (std::uint64_t& value : state_) {
      value = seeder();
      value = (value + (bits > 32 ? seeder() << 32 : 0)) & low_mask(bits);
    }
    borrow_ = state_.back() == 0 ? 1 : 0;
  }

  [[nodiscard]] Range range() const override { return range_of_bits(bits_); }

  void fill(std::span<std::uint64_t> words) override {
    const std::size_t start = state_.size();
    state_.resize(start + words.size());
    const std::uint64_t mask = low_mask(bits_);
    const std::span near = std::span(state_).subspan(start - short_);
    const std::span far = std::span(state_).subspan(start - long_);
    const std::span fresh = std::span(state_).subspan(start);
    std::uint64_t borrow = borrow_;
    for (std::size_t n = 0; n < words.size(); ++n) {
      const Uint128 difference = Uint128{near[n]} - far[n] - borrow;
      borrow = high_half(difference) & 1;
      words[n] = fresh[n] = low_half(difference) & mask;
    }
    borrow_ = borrow;
    if (state_.size() > 4 * long_) {
      forget_past();
    }
  }

  // With b = 2^bits and m = b^long - b^short + 1, the outputs are the b-adic digits of N/m, where
  // N = digits(long) - b^short digits(long - short) - b^long borrow. A step divides N by b modulo
  // m, and once the generator is on its cycle N lies between -m and 0.
  void skip(Big steps) {
    std::vector<std::uint64_t> skipped(steps < 2 * long_ ? static_cast<std::size_t>(steps) : long_);
    fill(skipped);
    forget_past();
    steps -= skipped.size();
    if (steps == 0) {
      return;
    }
    const Big base = Big(1) << bits_;
    const Big m = place(long_) - place(short_) + 1;
    const Big inverse = m - (m - 1) / base;
    const Big numerator = -((place(long_) * borrow_ - folded()) * powm(inverse, steps, m) % m);
    Big rest = numerator;
    for (std::uint64_t& value : state_) {
      value = static_cast<std::uint64_t>((rest % base + base) % base);
      rest = (rest - m * value) / base;
    }
    borrow_ = folded() == numerator ? 0 : 1;
  }

 private:
  void leap(Uint128 steps) override { skip(Big(steps)); }

  void forget_past() {
    state_.erase(state_.begin(), state_.end() - static_cast<std::ptrdiff_t>(long_));
  }

  [[nodiscard]] Big place(std::size_t digit) const { return Big(1) << (bits_ * digit); }

  // N without its borrow term.
  [[nodiscard]] Big folded() const {
    Big digits = 0;
    for (std::size_t i = long_; i-- > 0;) {
      digits = (digits << bits_) + state_[i];
    }
    return digits - digits % place(long_ - short_) * place(short_);
  }

  unsigned bits_;
  std::size_t short_;
  std::size_t long_;
  std::vector<std::uint64_t> state_;
  std::uint64_t borrow_ = 0;
};

// Keeps the first 11 of every 389 values.
class Ranlux48 final : public Engine {
 public:
  explicit Ranlux48(std::uint64_t seed) : base_(48, 5, 12, seed) { base_.fill(block_); }

  [[nodiscard]] Range range() const override { return base_.range(); }

  void fill(std::span<std::uint64_t> words) override {
    for (std::uint64_t& word : words) {
      word = block_[used_];
      if (++used_ == kept) {
        base_.fill(block_);
        used_ = 0;
      }
    }
  }

 private:
  static constexpr std::size_t kept = 11;

  void leap(Uint128 steps) override {
    const Big total = Big(steps) + used_;
    base_.skip((total / kept - 1) * block_.size());
    base_.fill(block_);
    used_ = static_cast<std::size_t>(total % kept);
  }

  SubtractWithBorrow base_;
  std::array<std::uint64_t, 389> block_{};
  std::size_t used_ = 0;
};

}  // namespace

EnginePointer make_subtract_with_borrow(spec::Spec& spec, std::uint64_t seed) {
  const std::uint64_t long_lag = spec.count("long_lag", 24, 2, 1 << 20);
  const std::uint64_t short_lag = spec.count("short_lag", 10, 1, long_lag - 1);
  return std::make_unique<SubtractWithBorrow>(spec.small("bits", 24, 2, 64), short_lag, long_lag,
                                              seed);
}

EnginePointer make_ranlux48(spec::Spec& /*spec*/, std::uint64_t seed) {
  return std::make_unique<Ranlux48>(seed);
}

}  // namespace assay::generators
