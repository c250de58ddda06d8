#pragma once

#include <cstdint>

#include "src/support/bits.hpp"

namespace assay::stats {

/// The private source of the uniforms V that break ties at the atoms of a discrete law.
///
/// It is a keyed counter through two mixing rounds. No built-in generator has this form, so it
/// cannot fall in step with a subject.
class Noise {
 public:
  explicit Noise(std::uint64_t key) : key_(mix(key ^ 0x6a09e667f3bcc908)), counter_(mix(~key)) {}

  std::uint64_t bits() { return mix(mix(counter_ += golden_gamma) ^ key_); }

  /// Strictly inside (0,1).
  double uniform() { return open_unit(bits()); }

 private:
  std::uint64_t key_;
  std::uint64_t counter_;
};

}  // namespace assay::stats
