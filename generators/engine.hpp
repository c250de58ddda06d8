// What a built-in generator implements.
#pragma once

#include <concepts>
#include <cstdint>
#include <memory>
#include <span>

#include "assay/input/range.hpp"
#include "src/spec/spec.hpp"
#include "src/support/bits.hpp"

namespace assay::generators {

class Engine {
 public:
  virtual ~Engine() = default;

  [[nodiscard]] virtual Range range() const = 0;

  /// Writes the next outputs. The stream does not depend on how it is cut into calls.
  virtual void fill(std::span<std::uint64_t> words) = 0;

  [[nodiscard]] virtual bool can_jump() const { return true; }

  /// Skips `steps` outputs, if `can_jump`.
  void jump(Uint128 steps);

 protected:
  /// Called for 64 steps or more, by which time any seed has entered the generator's cycle.
  virtual void leap(Uint128 steps) = 0;
};

using EnginePointer = std::unique_ptr<Engine>;

constexpr Range range_of_bits(unsigned bits) { return {0, low_mask(bits)}; }

/// An engine whose state fits in registers. `State` has `next()`, and `leap(steps)` if it can jump.
template <class State>
class SmallEngine final : public Engine {
 public:
  SmallEngine(const State& state, Range range) : state_(state), range_(range) {}

  [[nodiscard]] Range range() const override { return range_; }

  void fill(std::span<std::uint64_t> words) override {
    State state = state_;  // A local copy cannot alias the output.
    for (std::uint64_t& word : words) {
      word = state.next();
    }
    state_ = state;
  }

  [[nodiscard]] bool can_jump() const override { return jumps; }

 private:
  static constexpr bool jumps = requires(State state) { state.leap(Uint128{}); };

  void leap([[maybe_unused]] Uint128 steps) override {
    if constexpr (jumps) {
      state_.leap(steps);
    }
  }

  State state_;
  Range range_;
};

template <class State>
EnginePointer small_engine(const State& state, Range range) {
  return std::make_unique<SmallEngine<State>>(state, range);
}

/// base^exponent by squaring, for exponent >= 1.
template <class Value, class Multiply>
Value power(const Value& base, Uint128 exponent, Multiply multiply) {
  Value result = base;
  for (unsigned bit = bits_needed(exponent) - 1; bit-- > 0;) {
    result = multiply(result, result);
    if (((exponent >> bit) & 1) != 0) {
      result = multiply(base, result);
    }
  }
  return result;
}

/// The state that `state=[...]` gives, or else the first SplitMix64 outputs from the seed, reduced
/// to at most `greatest`. A state of all zeros is refused.
std::vector<std::uint64_t> initial_state(spec::Spec& spec, std::uint64_t seed, std::size_t size,
                                         std::uint64_t greatest);

}  // namespace assay::generators
