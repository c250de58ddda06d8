#pragma once

#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

#include "assay/run/result.hpp"

namespace assay {

/// The spectral test in one dimension t: all t-tuples lie on parallel planes 1/ν apart.
struct SpectralFigure {
  unsigned dimension = 0;
  /// ν² exactly, in decimal, and the normal of the planes that are furthest apart.
  std::string squared_length{};
  std::vector<std::string> normal{};
  /// ν over the largest ν that any lattice of this density has, from 0 to 1.
  double merit = 0;
};

enum class Period : std::uint8_t { full, shortened, undecided };

struct SpectralResult {
  std::string subject{};
  /// Fails if the period is shortened or a merit is below `least_merit`. If neither, an undecided
  /// period makes it inconclusive.
  Verdict verdict = Verdict::inconclusive;
  std::string reason{};
  /// Whether it is the longest that the modulus and order allow, and why.
  Period period = Period::undecided;
  std::string period_reason{};
  /// Dimensions 2 to 8.
  std::vector<SpectralFigure> figures{};
};

/// A rule of thumb, without an error rate. Good multipliers reach 0.6.
inline constexpr double least_merit = 0.1;

/// The theoretical verdict on a built-in congruential or multiple recursive generator, such as
/// "randu" or "lcg(a=16807,m=2^31-1)". Throws an Error for any other.
SpectralResult spectral_test(std::string_view specification);

}  // namespace assay
