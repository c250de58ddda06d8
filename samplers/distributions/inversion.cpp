#include "samplers/distributions/inversion.hpp"

#include <fmt/format.h>

#include <bit>
#include <memory>
#include <numeric>

#include "assay/error.hpp"
#include "samplers/distributions/elementary.hpp"

namespace assay::samplers {
namespace {

/// The double halfway between two others in the order of all doubles.
double ordinal_midpoint(double a, double b) {
  const auto ordinal = [](double x) {
    const auto magnitude = std::bit_cast<std::int64_t>(std::abs(x));
    return x < 0 ? -magnitude : magnitude;
  };
  const std::int64_t middle = std::midpoint(ordinal(a), ordinal(b));
  return middle < 0 ? -std::bit_cast<double>(-middle) : std::bit_cast<double>(middle);
}

double log_odds(const Masses& masses) {
  return masses.lower <= 0   ? -unbounded
         : masses.upper <= 0 ? unbounded
                             : std::log(masses.lower / masses.upper);
}

class Inverter {
 public:
  Inverter(MassFunction masses, double low, double high) : masses_(std::move(masses)) {
    const Knot last = knot_at(kept_finite(high));
    knots_.push_back(knot_at(kept_finite(low)));
    // Knots lie closest where most draws fall, and reach beyond the smallest uniform.
    for (int i = -96; i <= 96; ++i) {
      const double target = i / 16.0 * (1 + i * i / 1300.0);
      if (target > knots_.back().odds && target < last.odds) {
        knots_.push_back(solve(target, knots_.back(), last));
      }
    }
    knots_.push_back(last);
  }

  double operator()(const Masses& masses) const {
    const double target = log_odds(masses);
    const auto above = std::ranges::lower_bound(knots_, target, {}, &Knot::odds);
    if (above == knots_.begin() || above == knots_.end()) {
      return above == knots_.begin() ? knots_.front().x : knots_.back().x;
    }
    return solve(target, *(above - 1), *above).x;
  }

 private:
  struct Knot {
    double x = 0;
    double odds = 0;
  };

  [[nodiscard]] Knot knot_at(double x) const {
    const Masses masses = masses_(x);
    if (const bool valid = masses.lower >= -1e-9 && masses.upper >= -1e-9; !valid) {
      throw Error(fmt::format("the cdf at {} is {}, which is no probability", x, masses.lower));
    }
    return {x, log_odds(masses)};
  }

  // Secant steps inside a bracket. After six, every other step bisects, and 64 bisections exhaust
  // the doubles.
  [[nodiscard]] Knot solve(double target, Knot below, Knot above) const {
    Knot older = below;
    Knot newer = above;
    for (int step = 0; step < 140; ++step) {
      const double middle = ordinal_midpoint(below.x, above.x);
      if (middle == below.x || middle == above.x) {
        break;
      }
      const double secant =
          newer.x + (target - newer.odds) / (newer.odds - older.odds) * (newer.x - older.x);
      const bool usable = secant > below.x && secant < above.x && (step < 6 || step % 2 == 1);
      older = newer;
      newer = knot_at(usable ? secant : middle);
      if (usable && std::abs(newer.odds - target) < 1e-13) {
        return newer;
      }
      (newer.odds < target ? below : above) = newer;
    }
    return above;
  }

  MassFunction masses_;
  std::vector<Knot> knots_;
};

}  // namespace

Quantile numerical_quantile(MassFunction masses, double low, double high) {
  return Inverter(std::move(masses), low, high);
}

std::vector<double> normalised(std::span<const double> weights) {
  long double total = 0;
  for (const double weight : weights) {
    if (!(weight >= 0) || std::isinf(weight)) {
      throw Error(fmt::format("weights must be finite and not negative, but one is {}", weight));
    }
    total += weight;
  }
  if (total == 0) {
    throw Error("weights must include a positive one");
  }
  std::vector<double> shares(weights.size());
  std::ranges::transform(weights, shares.begin(),
                         [total](double weight) { return static_cast<double>(weight / total); });
  return shares;
}

Cumulative::Cumulative(std::span<const double> weights) : sums_(weights.size()) {
  const std::vector<double> shares = normalised(weights);
  long double lower = 0;
  long double upper = 0;
  for (std::size_t i = 0; i < shares.size(); ++i) {
    const std::size_t mirror = shares.size() - 1 - i;
    lower += shares[i];
    sums_[i].lower = static_cast<double>(lower);
    sums_[mirror].upper = static_cast<double>(upper);
    upper += shares[mirror];
  }
}

std::int64_t Cumulative::quantile(const Masses& masses) const {
  return std::ranges::partition_point(sums_,
                                      [&](const Masses& sum) {
                                        return masses.lower <= masses.upper
                                                   ? sum.lower < masses.lower || sum.lower == 0
                                                   : sum.upper > masses.upper;
                                      }) -
         sums_.begin();
}

Masses Cumulative::masses(double x) const {
  if (x < 0 || x >= static_cast<double>(sums_.size())) {
    return x < 0 ? Masses{0, 1} : Masses{1, 0};
  }
  return sums_[static_cast<std::size_t>(x)];
}

std::optional<Tabulated> Recurrence::tabulate() const {
  constexpr std::size_t longest = 1 << 20;
  constexpr double least = 1e-300;
  Tabulated table{mode, {1}};
  std::vector<double>& weights = table.weights;
  while (table.first > low && weights.back() > least && weights.size() <= longest) {
    weights.push_back(weights.back() / ratio(--table.first));
  }
  std::ranges::reverse(weights);
  for (std::int64_t k = mode; k < high && weights.back() > least && weights.size() <= longest;
       ++k) {
    weights.push_back(weights.back() * ratio(k));
  }
  if (weights.size() > longest) {
    return std::nullopt;
  }
  return table;
}

}  // namespace assay::samplers
