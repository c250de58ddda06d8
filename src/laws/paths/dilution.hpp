// How innovations stay valid when times and values were rounded.
#pragma once

#include <cmath>
#include <cstdint>

#include "src/laws/incomplete.hpp"
#include "src/laws/law.hpp"
#include "src/stats/noise.hpp"

namespace assay::paths {

/// Mixes private noise into innovations that rounding has biased, so much that the bias left in
/// the n-th is at most 0.15 / sqrt(n). That shifts no statistic by more than 0.3 standard errors,
/// however long the run. The bias must be judged from the past alone.
class Dilution {
 public:
  explicit Dilution(std::uint64_t key) : noise_(key) {}

  /// The uniform of a normal score whose rounding errors have this variance.
  laws::Split normal(double z, double error_variance);

  /// A uniform whose cdf rounding may have moved by `bias`.
  laws::Split uniform(laws::Split u, double bias);

  /// A point between two splits, which is uniform where the law has an atom between them.
  laws::Split between(const laws::Split& low, const laws::Split& high);

  double noise() { return noise_.uniform(); }
  double normal_noise();

  /// The mean share of the subject's own information that was kept.
  [[nodiscard]] double kept() const { return count_ == 0 ? 1 : kept_ / count_; }

  /// Whether what was kept is worth too few clean innovations to support a pass.
  [[nodiscard]] bool swamped() const { return kept() < 0.5 && worth_ < 300; }

 private:
  double share(double bias);

  stats::Noise noise_;
  double count_ = 0;
  double kept_ = 0;
  double worth_ = 0;
};

}  // namespace assay::paths
