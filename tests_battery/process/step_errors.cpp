#include "tests_battery/process/step_errors.hpp"

#include <numbers>

namespace assay::process {
namespace {

// The least score over the levels at least two halvings from the finest. `score` gets a level and
// the factor by which an error of this order shrinks from there.
template <class Score>
double least_score(double order, Score score) {
  double least = 1e3;
  for (std::size_t level = 0; level + 2 < halvings; ++level) {
    const double factor = std::exp2(-order * static_cast<double>(halvings - 1 - level));
    least = std::min(least, score(level, factor));
  }
  return std::max(least, -1e3);
}

}  // namespace

double StepErrors::excess(double order, double floor) const {
  return least_score(order, [&](std::size_t level, double factor) {
    const double over = back().size() - floor - factor * means_[level].size();
    return over / (back().error() + factor * means_[level].error() + 1e-300);
  });
}

// |fine| > factor |coarse| needs both fine - factor coarse and fine + factor coarse to have the
// sign of fine.
double StepErrors::paired_excess(double order, double floor) const {
  const Mean& fine = back();
  const auto score = [&](std::size_t level, double factor) {
    const Mean& coarse = means_[level];
    const Mean difference{
        fine.count, fine.sum - factor * coarse.sum,
        fine.squares - 2 * factor * products_[level] + factor * factor * coarse.squares};
    return (std::copysign(1.0, fine.sum) * difference.value() - floor) /
           (difference.error() + 1e-300);
  };
  return least_score(order, [&](std::size_t level, double factor) {
    return std::min(score(level, factor), score(level, -factor));
  });
}

std::optional<Figure> StepErrors::slope(double floor) const {
  const auto clear = [&](const Mean& mean) { return mean.size() > 4 * mean.error() + floor; };
  const auto last =
      static_cast<std::size_t>(std::ranges::find_if_not(means_, clear) - means_.begin());
  if (last < 2) {
    return {};
  }
  const Mean& coarse = means_[0];
  const Mean& fine = means_[last - 1];
  const double scale = std::numbers::ln2 * static_cast<double>(last - 1);
  return Figure{.value = std::log(coarse.size() / fine.size()) / scale,
                .standard_error =
                    std::hypot(coarse.error() / coarse.size(), fine.error() / fine.size()) / scale};
}

}  // namespace assay::process
