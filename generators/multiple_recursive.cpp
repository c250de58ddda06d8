// Recurrences of higher order modulo m.
#include <algorithm>
#include <array>
#include <cmath>

#include "generators/families.hpp"
#include "generators/modular.hpp"

namespace assay::generators {
namespace {

constexpr std::size_t largest_order = 2048;

std::vector<std::uint64_t> read_coefficients(spec::Spec& spec, const Modulus& m) {
  std::vector<std::uint64_t> residues;
  for (const spec::Integer& value : spec.list("a")) {
    residues.push_back(low_half(m.residue(value)));
  }
  if (residues.empty() || residues.size() > largest_order) {
    spec.refuse("a must be a list of 1 to 2048 coefficients, such as a=[3,0,-7]");
  }
  return residues;
}

void refuse_fixed_point(const spec::Spec& spec, const Modulus& m, const Matrix& step,
                        std::vector<std::uint64_t> state, std::size_t steps) {
  for (std::size_t i = 0; i < steps; ++i) {
    const std::vector<std::uint64_t> before = state;
    step.apply(m, state);
    if (state == before) {
      spec.refuse("this state leads to a fixed point of the recurrence, so the stream is constant");
    }
  }
}

class MultipleRecursive final : public Engine {
 public:
  MultipleRecursive(spec::Spec& spec, std::uint64_t seed)
      : m_(Modulus::read(spec, 64)),
        coefficients_(read_coefficients(spec, m_)),
        state_(initial_state(spec, seed, coefficients_.size(), low_half(m_.greatest()))) {
    if (!m_.invertible(coefficients_.back())) {
      spec.refuse("the last coefficient is zero or shares a factor with m, so states merge");
    }
    refuse_fixed_point(spec, m_, Matrix::companion(coefficients_), state_, 1);
    for (std::size_t i = 0; i < coefficients_.size(); ++i) {
      if (coefficients_[i] != 0) {
        lags_.push_back(i + 1);
      }
    }
  }

  [[nodiscard]] Range range() const override { return {0, low_half(m_.greatest())}; }

  void fill(std::span<std::uint64_t> words) override {
    for (std::uint64_t& word : words) {
      Uint128 sum = 0;
      for (const std::size_t lag : lags_) {
        sum = m_.add(sum, m_.multiply(coefficients_[lag - 1], state_[state_.size() - lag]));
      }
      word = state_.emplace_back(low_half(sum));
    }
    state_.erase(state_.begin(), state_.begin() + std::ssize(words));
  }

 private:
  void leap(Uint128 steps) override {
    Matrix::companion(coefficients_).raised(m_, steps).apply(m_, state_);
  }

  Modulus m_;
  std::vector<std::uint64_t> coefficients_;
  std::vector<std::uint64_t> state_;
  std::vector<std::size_t> lags_;
};

// x -> A x mod m; the outputs are the components of each new vector in turn.
class MatrixCongruential final : public Engine {
 public:
  MatrixCongruential(spec::Spec& spec, std::uint64_t seed)
      : m_(Modulus::read(spec, 64)), step_{0, read_coefficients(spec, m_)} {
    step_.order = static_cast<std::size_t>(std::sqrt(static_cast<double>(step_.entries.size())));
    if (step_.order * step_.order != step_.entries.size()) {
      spec.refuse("a must be a square matrix, such as a=[[1,2],[3,5]]");
    }
    state_ = initial_state(spec, seed, step_.order, low_half(m_.greatest()));
    // A singular matrix may take `order` steps to reach its fixed point.
    refuse_fixed_point(spec, m_, step_, state_, step_.order + 1);
    step_.apply(m_, state_);
  }

  [[nodiscard]] Range range() const override { return {0, low_half(m_.greatest())}; }

  void fill(std::span<std::uint64_t> words) override {
    for (std::uint64_t& word : words) {
      word = state_[next_];
      if (++next_ == step_.order) {
        step_.apply(m_, state_);
        next_ = 0;
      }
    }
  }

 private:
  void leap(Uint128 steps) override {
    next_ += low_half(steps % step_.order);
    step_.raised(m_, steps / step_.order + next_ / step_.order).apply(m_, state_);
    next_ %= step_.order;
  }

  Modulus m_;
  Matrix step_;
  std::vector<std::uint64_t> state_;
  std::size_t next_ = 0;
};

struct Mrg32k3a {
  static constexpr std::uint64_t m1 = 4294967087;
  static constexpr std::uint64_t m2 = 4294944443;
  static constexpr std::array<std::uint64_t, 3> a1{0, 1403580, m1 - 810728};
  static constexpr std::array<std::uint64_t, 3> a2{527612, 0, m2 - 1370589};
  std::array<std::uint64_t, 3> x;
  std::array<std::uint64_t, 3> y;

  std::uint64_t next() {
    x = {x[1], x[2], (1403580 * x[1] + 810728 * (m1 - x[0])) % m1};
    y = {y[1], y[2], (527612 * y[2] + 1370589 * (m2 - y[0])) % m2};
    return x[2] - y[2] + (m1 & (0 - static_cast<std::uint64_t>(x[2] <= y[2])));
  }

  void leap(Uint128 steps, std::uint64_t times = 1) {
    const auto advance = [&](std::span<std::uint64_t> state, std::array<std::uint64_t, 3> a,
                             const Modulus& m) {
      Matrix::companion(a).raised(m, steps).raised(m, times).apply(m, state);
    };
    if (times > 0) {
      advance(x, a1, Modulus(m1));
      advance(y, a2, Modulus(m2));
    }
  }
};

}  // namespace

EnginePointer make_mrg(spec::Spec& spec, std::uint64_t seed) {
  return std::make_unique<MultipleRecursive>(spec, seed);
}

EnginePointer make_matrix_congruential(spec::Spec& spec, std::uint64_t seed) {
  return std::make_unique<MatrixCongruential>(spec, seed);
}

std::vector<Congruence> mrg_congruences(spec::Spec& spec) {
  const Modulus m = Modulus::read(spec, 64);
  const std::vector<std::uint64_t> a = read_coefficients(spec, m);
  return {{{a.begin(), a.end()}, 0, m}};
}

std::vector<Congruence> mrg32k3a_congruences(spec::Spec& /*spec*/) {
  return {{{Mrg32k3a::a1.begin(), Mrg32k3a::a1.end()}, 0, Modulus(Mrg32k3a::m1)},
          {{Mrg32k3a::a2.begin(), Mrg32k3a::a2.end()}, 0, Modulus(Mrg32k3a::m2)}};
}

EnginePointer make_mrg32k3a(spec::Spec& spec, std::uint64_t seed) {
  const bool given = spec.has("state");
  const auto s = initial_state(spec, seed, 6, (given ? Mrg32k3a::m1 : Mrg32k3a::m2) - 1);
  if (std::max({s[3], s[4], s[5]}) >= Mrg32k3a::m2) {
    spec.refuse("the last three values of state must be below 4294944443");
  }
  if ((s[0] | s[1] | s[2]) == 0 || (s[3] | s[4] | s[5]) == 0) {
    spec.refuse("one half of the state is all zeros, and would never change");
  }
  Mrg32k3a state{{s[0], s[1], s[2]}, {s[3], s[4], s[5]}};
  state.leap(Uint128{1} << 127, spec.count("stream", 0, 0, low_mask(63)));
  state.leap(Uint128{1} << 76, spec.count("substream", 0, 0, low_mask(51)));
  return small_engine(state, {1, Mrg32k3a::m1});
}

}  // namespace assay::generators
