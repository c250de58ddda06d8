#pragma once

#include <cstdint>

#include "src/stats/tails.hpp"

namespace assay::stats {

/// The law of the linear complexity of n fair bits: P(0) = 2^-n, and otherwise
/// P(L) = 2^(min(2n - 2L, 2L - 1) - n). Both sides are geometric, so the tails have closed forms.
inline DiscreteTails linear_complexity_tails(std::int64_t n, std::int64_t complexity) {
  const auto log_power = [](std::int64_t exponent) {
    return static_cast<double>(exponent) * std::numbers::ln2;
  };
  const double log_third = -std::log(3.0);
  const double log_at =
      log_power((complexity == 0 ? 0 : std::min(2 * (n - complexity), 2 * complexity - 1)) - n);
  if (2 * complexity <= n) {  // (2^(2L-1) + 1) / 3 sequences are simpler.
    const double below = complexity == 0
                             ? log_zero
                             : log_add(log_power(2 * complexity - 1), 0) + log_third - log_power(n);
    return {below, log_at, log_complement(log_add(below, log_at))};
  }
  // (4^(n-L) - 1) / 3 sequences are more complex.
  const double above = log_at + log_complement(log_power(2 * (complexity - n))) + log_third;
  return {log_complement(log_add(above, log_at)), log_at, above};
}

}  // namespace assay::stats
