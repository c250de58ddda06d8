// What is true of one number. Nothing here is shared with a sampler.
#pragma once

#include <cstdint>
#include <functional>
#include <limits>
#include <memory>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace assay::laws {

constexpr double infinity = std::numeric_limits<double>::infinity();
/// An end of a law on the integers that stands for infinity, with its sign.
constexpr std::int64_t no_limit = std::numeric_limits<std::int64_t>::max();

/// P(X <= x) and P(X > x), each computed directly, so that both keep their digits when small.
struct Split {
  double lower = 0;
  double upper = 1;
};

/// P(a < X <= b) from the splits at a and b, by the side that cancels least.
inline double mass_between(const Split& a, const Split& b) {
  const double mass = a.lower < 0.5 ? b.lower - a.lower : a.upper - b.upper;
  return mass > 0 ? mass : 0;
}

using Curve = std::function<double(double)>;

struct Law {
  /// As the user would write it.
  std::string name{};
  /// The ends of the support. A sampler may return an end itself unless that end is open.
  double low = -infinity;
  double high = infinity;
  bool open_low = false;
  bool open_high = false;
  /// For any x that is not NaN. A law on the reals may have atoms.
  std::function<Split(double)> split{};
  /// Set only for a law on the integers, where it is exact beyond 2^53.
  std::function<Split(std::int64_t)> integer_split{};
  /// Neighbouring values have similar mass or density, with no comb-like pattern.
  bool smooth = true;
  /// The absolute error of a split, if that is more than rounding.
  double error = 0;
  /// Where they exist and are known.
  std::optional<double> mean{};
  std::optional<double> variance{};
  /// Up to a constant and within the support; null if it has no closed form here.
  Curve log_density{};
  /// The size of a constant that was added to the values. One that it nearly cancels keeps its
  /// rounding error.
  double shift = 0;

  [[nodiscard]] bool discrete() const { return static_cast<bool>(integer_split); }
};

/// A built-in law such as "gamma(shape=2)". Throws an Error that names a bad parameter. It may be
/// called from several threads at once.
Law make_law(std::string_view specification);

/// Whether the name before any parenthesis is that of a built-in law.
bool names_law(std::string_view specification);

/// A law on the integers from its split.
Law integer_law(std::string name, std::int64_t low, std::int64_t high,
                std::function<Split(std::int64_t)> split);

/// P(X = first + i) is proportional to weights[i].
Law law_from_weights(std::string name, std::int64_t first, const std::vector<double>& weights);

/// P(X = values[i]) is proportional to weights[i], for rising values.
Law law_from_atoms(std::string name, const std::vector<double>& values,
                   const std::vector<double>& weights);

/// The law's mass in any cell. The law must outlive it.
inline auto mass_in(const Law& law) {
  return
      [&law](const auto& cell) { return mass_between(law.split(cell.low), law.split(cell.high)); };
}

/// The least x with P(X <= x) >= p, by bisection: about 64 calls of the split.
double quantile(const Law& law, double p);

}  // namespace assay::laws
