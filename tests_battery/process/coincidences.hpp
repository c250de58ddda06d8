// What the tests of repeated values and of copied paths share.
#pragma once

#include <algorithm>
#include <bit>
#include <cmath>
#include <cstdint>

#include "assay/error.hpp"
#include "src/laws/paths/path_law.hpp"
#include "src/support/bits.hpp"

namespace assay::process {

/// Both zeros hash alike.
inline std::uint64_t hash_onto(std::uint64_t hash, double value) {
  return mix(hash + golden_gamma + std::bit_cast<std::uint64_t>(value + 0.0));
}

/// How far apart two numbers may have been that are stored alike. Their digits need not show it, as
/// when floats or days were rescaled, so it is at least a float's step and the least change seen.
class Grain {
 public:
  void observe(double before, double after) {
    least_ = before == after ? least_ : std::min(least_, std::abs(after - before));
  }

  [[nodiscard]] double cell(const precision::Precision& stored, double x) const {
    return std::max({stored.step(x), 0x1p-23 * std::abs(x), least_});
  }

 private:
  double least_ = laws::infinity;
};

/// `PathLaw::chance`, but never below that of one draw of 22 bits, which a sound simulator may use.
inline double chance_of(paths::PathLaw& law, const paths::Piece& piece, std::size_t k,
                        std::size_t coordinate, double cell) {
  try {
    const double chance = law.chance(piece, k, coordinate, cell);
    return chance < 1 ? std::max(chance, 0x1p-22) : 1;
  } catch (const Error&) {
    return 1;  // The cell reaches beyond where the user's formula is valid.
  }
}

/// The odds of a guess that gave the outcome this weight. The chance is doubled, so that a small
/// error in it cannot add up over a long run.
inline double odds_of(double weight, double chance) { return weight / std::min(1.0, 2 * chance); }

}  // namespace assay::process
