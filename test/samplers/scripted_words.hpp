#pragma once

#include <cstdint>
#include <random>
#include <vector>

namespace assay::testing {

/// An engine that gives these words, and then sound ones or, if `stuck`, the last for ever.
struct ScriptedWords {
  using result_type = std::uint64_t;

  std::vector<std::uint64_t> script{};
  bool stuck = false;
  std::size_t used = 0;
  std::mt19937_64 sound{};

  static constexpr result_type min() { return 0; }
  static constexpr result_type max() { return ~result_type{0}; }

  result_type operator()() {
    ++used;
    return used <= script.size() ? script[used - 1] : stuck ? script.back() : sound();
  }
};

/// The word whose uniform is this fraction, with `layer` in its low bits.
constexpr std::uint64_t word_at(double fraction, std::uint64_t layer = 0) {
  return static_cast<std::uint64_t>(fraction * 0x1p64) | layer;
}

constexpr std::uint64_t ones_word = ~std::uint64_t{0};

}  // namespace assay::testing
