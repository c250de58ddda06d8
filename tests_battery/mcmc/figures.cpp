#include "tests_battery/mcmc/figures.hpp"

#include <fmt/format.h>

#include <cmath>

namespace assay::mcmc {

void ChainFigures::PairSums::add(double x, double y) { add({{1, x, y, x * x, y * y, x * y}}); }

void ChainFigures::PairSums::add(const PairSums& others) {
  std::ranges::transform(sums, others.sums, sums.begin(), std::plus());
}

double ChainFigures::PairSums::variance() const {
  return std::max(0.0, sums[3] - sums[1] * mean()) / (count() - 1);
}

double ChainFigures::PairSums::correlation() const {
  return (sums[5] - sums[2] * mean()) /
         std::sqrt((sums[3] - sums[1] * mean()) * (sums[4] - sums[2] * sums[2] / count()));
}

ChainFigures::ChainFigures(Point origin) : origin_(origin.begin(), origin.end()) {
  origin_.resize(std::min(origin_.size(), most_coordinates));
}

void ChainFigures::add(Point start, Point second, Point end, double moved) {
  moved_.add(moved, 0);
  lagged_.add(start[0] - origin_[0], second[0] - origin_[0]);
  for (std::size_t i = 0; i < origin_.size(); ++i) {
    ends_[i].add(end[i] - origin_[i], end[0] - origin_[0]);
  }
}

void ChainFigures::add(const ChainFigures& others) {
  moved_.add(others.moved_);
  lagged_.add(others.lagged_);
  for (std::size_t i = 0; i < origin_.size(); ++i) {
    ends_[i].add(others.ends_[i]);
  }
}

std::vector<Figure> ChainFigures::figures(const std::vector<std::string>& names,
                                          const std::vector<double>& means) const {
  const auto error = [](const PairSums& sums) { return std::sqrt(sums.variance() / sums.count()); };
  std::vector<Figure> figures{
      {"acceptance rate", moved_.mean(), {}, error(moved_)},
      {fmt::format("lag-1 autocorrelation of {}", names[0]), lagged_.correlation()}};
  for (std::size_t i = 0; i < origin_.size(); ++i) {
    figures.push_back({fmt::format("mean of {}", names[i]), origin_[i] + ends_[i].mean(),
                       i < means.size() ? std::optional(means[i]) : std::nullopt, error(ends_[i])});
    figures.push_back({fmt::format("variance of {}", names[i]), ends_[i].variance()});
  }
  if (origin_.size() > 1) {
    figures.push_back(
        {fmt::format("correlation of {} and {}", names[0], names[1]), ends_[1].correlation()});
  }
  std::erase_if(figures, [this](const Figure& figure) {
    return moved_.count() < 2 || !std::isfinite(figure.value + figure.standard_error.value_or(0));
  });
  return figures;
}

}  // namespace assay::mcmc
