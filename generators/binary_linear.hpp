// Jumping ahead in any recurrence that is linear over GF(2).
#pragma once

#include <algorithm>
#include <array>
#include <functional>
#include <vector>

#include "generators/engine.hpp"

namespace assay::generators {

using LinearStep = std::function<void(std::span<std::uint64_t>)>;

/// Applies `step`, a linear map on the low `bits` bits of each word of `state`, `steps` times.
void leap_linear(std::span<std::uint64_t> state, unsigned bits, const LinearStep& step,
                 Uint128 steps);

/// The state of a linear generator, for `small_engine`. `Step` advances the words and returns the
/// output, which need not be linear.
template <class Word, std::size_t Size, Word (*Step)(std::array<Word, Size>&)>
struct LinearState {
  std::array<Word, Size> words{};

  explicit LinearState(std::span<const std::uint64_t> values) {
    std::ranges::transform(values.first(Size), words.begin(),
                           [](std::uint64_t value) { return static_cast<Word>(value); });
  }

  std::uint64_t next() { return Step(words); }

  void leap(Uint128 steps) {
    std::vector<std::uint64_t> state(words.begin(), words.end());
    const auto step = [](std::span<std::uint64_t> values) {
      LinearState copy(values);
      copy.next();
      std::ranges::copy(copy.words, values.begin());
    };
    leap_linear(state, 8 * sizeof(Word), step, steps);
    *this = LinearState(state);
  }
};

template <class Word, std::size_t Size, Word (*Step)(std::array<Word, Size>&)>
EnginePointer linear_engine(std::span<const std::uint64_t> state) {
  return small_engine(LinearState<Word, Size, Step>(state), range_of_bits(8 * sizeof(Word)));
}

}  // namespace assay::generators
