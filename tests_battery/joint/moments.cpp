#include "tests_battery/joint/moments.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace assay::joint {

SampleMoments::SampleMoments(std::size_t dimension)
    : sums_(std::min(dimension, laws::most_named_coordinates)), products_(sums_.size(), sums_) {}

void SampleMoments::add(std::span<const double> row) {
  if (count_++ == 0) {
    origin_.assign(row.begin(), row.begin() + std::ssize(sums_));
  }
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    const double excess = row[i] - origin_[i];
    sums_[i] += excess;
    for (std::size_t j = 0; j <= i; ++j) {
      products_[i][j] += excess * (row[j] - origin_[j]);
    }
  }
}

double SampleMoments::covariance(std::size_t i, std::size_t j) const {
  return (products_[i][j] - sums_[i] * sums_[j] / count_) / (count_ - 1);
}

double SampleMoments::standard_error(const laws::Rows& matrix, std::size_t i, std::size_t j) const {
  return std::hypot(std::sqrt(matrix[i][i]) * std::sqrt(matrix[j][j]), matrix[i][j]) /
         std::sqrt(count_ - 1);
}

bool SampleMoments::fits(const laws::Rows& matrix) const {
  for (std::size_t i = 0; i < sums_.size(); ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      if (!(std::abs(covariance(i, j) - matrix[i][j]) <= 4 * standard_error(matrix, i, j))) {
        return false;
      }
    }
  }
  return true;
}

void SampleMoments::describe(const laws::VectorLaw& law, Result& result) const {
  if (count_ < 2) {
    return;
  }
  const auto add_figure = [&](const Figure& figure) {
    if (std::isfinite(figure.value + figure.standard_error.value_or(0))) {
      result.figures.push_back(figure);
    }
  };
  const std::size_t shown = std::min<std::size_t>(sums_.size(), 3);
  for (std::size_t i = 0; i < shown; ++i) {
    add_figure({.name = "mean of " + laws::coordinate_name(i),
                .value = origin_[i] + sums_[i] / count_,
                .standard_error = std::sqrt(covariance(i, i) / count_)});
  }
  for (std::size_t i = 0; i < shown; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      Figure figure{fmt::format("covariance ({},{})", j + 1, i + 1), covariance(i, j)};
      if (!law.covariance.empty()) {
        figure.expected = law.covariance[i][j];
        figure.standard_error = standard_error(law.covariance, i, j);
      }
      add_figure(figure);
    }
  }
  if (result.verdict == Verdict::fail && !law.slips.empty() && !fits(law.covariance)) {
    const auto slip = std::ranges::find_if(
        law.slips, [&](const laws::Slip& one) { return fits(one.covariance); });
    if (slip != law.slips.end()) {
      result.likely_cause = slip->description;
    }
  }
}

}  // namespace assay::joint
