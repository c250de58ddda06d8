#pragma once

#include <vector>

#include "src/spectral/big.hpp"

namespace assay::spectral {

/// Miller-Rabin: wrong for a composite with probability below 2^-64.
bool is_prime(const Big& n);

struct Factors {
  /// Distinct, ascending.
  std::vector<Big> primes;
  /// False if a composite part resisted, which happens when it has no factor below about 2^40.
  bool complete = true;
};

/// The prime factors of the product of `parts`.
Factors prime_factors(std::vector<Big> parts);

}  // namespace assay::spectral
