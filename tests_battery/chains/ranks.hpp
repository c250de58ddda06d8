#pragma once

#include <cmath>
#include <cstddef>
#include <functional>
#include <span>
#include <vector>

namespace assay::chains {

/// Values in ascending order, each with the place that it came from.
struct Sorted {
  std::vector<double> values{};
  std::vector<std::size_t> places{};

  void resize(std::size_t count) {
    values.resize(count);
    places.resize(count);
  }
};

/// No value may be NaN. Here and below, `spare` only lends its memory to the result: fresh memory
/// costs more than the sort.
Sorted sort_with_places(std::span<const double> values, Sorted spare = {});

/// The distances from `centre`, in order. It takes a merge and no sort.
Sorted fold(const Sorted& sorted, double centre, Sorted spare = {});

/// By linear interpolation between order statistics, as in R and NumPy.
double quantile_of(std::span<const double> ascending, double p);
double median_of(std::span<const double> ascending);

/// How many times the span of 99% of the draws doubles that of a light-tailed law, up to 4: about 0
/// for a normal or an exponential law, 1 for Student's with 3 degrees, and 4 for Cauchy's.
double tail_weight(std::span<const double> ascending);

/// Calls `visit(first, end)` for each run of equal values.
template <class Visit, class Equal = std::equal_to<>>
void for_each_tie(std::span<const double> values, Visit visit, Equal equal = {}) {
  for (std::size_t first = 0, end = 0; first < values.size(); first = end) {
    for (end = first + 1; end < values.size() && equal(values[end], values[first]);) {
      ++end;
    }
    visit(first, end);
  }
}

inline bool same_value(double a, double b) { return a == b || (std::isnan(a) && std::isnan(b)); }

/// The same for draws, where a run of NaN is one hold.
template <class Visit>
void for_each_hold(std::span<const double> chain, Visit visit) {
  for_each_tie(chain, visit, [](double a, double b) { return same_value(a, b); });
}

/// Blom's scores Φ⁻¹((rank - 3/8) / (count + 1/4)), for whole and half ranks. One table serves
/// all parameters.
class NormalScores {
 public:
  explicit NormalScores(std::size_t count);

  /// The score of each place, with ties at their mean rank. There must be `count` of them.
  [[nodiscard]] std::vector<double> of(const Sorted& sorted, std::vector<double> spare = {}) const;

 private:
  /// For the ranks 1, 1.5, 2, ... up to the middle.
  std::vector<double> lower_half_;
};

}  // namespace assay::chains
