// Quantiles: by solving for them, and from a table of weights.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <span>
#include <vector>

#include "samplers/special_functions.hpp"

namespace assay::samplers {

using MassFunction = std::function<Masses(double)>;
/// The least x at which the lower mass is reached.
using Quantile = std::function<double(const Masses&)>;

/// Solves in the log odds, to 1e-13 or to neighbouring doubles, between knots that it finds first.
Quantile numerical_quantile(MassFunction masses, double low, double high);

/// The weights over their sum. Throws an Error unless they are finite, not negative and not all 0.
std::vector<double> normalised(std::span<const double> weights);

/// A law on 0, 1, ..., summed from both ends so that both tails keep their digits.
class Cumulative {
 public:
  explicit Cumulative(std::span<const double> weights);

  /// Never an index of weight 0.
  [[nodiscard]] std::int64_t quantile(const Masses& masses) const;
  [[nodiscard]] Masses masses(double x) const;

 private:
  std::vector<Masses> sums_;
};

/// The weights of first, first + 1, ...
struct Tabulated {
  std::int64_t first = 0;
  std::vector<double> weights;
};

/// A unimodal law on [low, high], known by ratio(k) = P(k + 1) / P(k).
struct Recurrence {
  std::int64_t low = 0;
  std::int64_t high = 0;
  std::int64_t mode = 0;
  std::function<double(std::int64_t)> ratio;

  /// All weights above 1e-300 of the mode's; nothing if they are more than 2^20.
  [[nodiscard]] std::optional<Tabulated> tabulate() const;
};

}  // namespace assay::samplers
