#include "src/laws/joint/arrangements.hpp"

#include <cmath>

#include "src/stats/continuous.hpp"

namespace assay::laws {
namespace {

/// Below this ratio of terms to items, a product of ratios is taken at its middle term.
constexpr double sparse_ratio = 1e-5;

}  // namespace

// The Eulerian polynomial has real roots, so the count is a sum of independent indicators, and
// Bennett's bound holds.
PermutationCount ascents_law(std::uint64_t n) {
  const auto size = static_cast<double>(n);
  const double variance = (size + 1) / 12;
  return {(size - 1) / 2, variance,
          [=](double t) { return variance * (std::expm1(std::abs(t)) - std::abs(t)); }};
}

// A sum of independent discrete uniforms, whose cumulants are below the normal's.
PermutationCount inversions_law(std::uint64_t n) {
  const auto size = static_cast<double>(n);
  const double variance = size * (size - 1) * (2 * size + 5) / 72;
  return {size * (size - 1) / 4, variance, [=](double t) { return variance * t * t / 2; }};
}

// A sum of independent indicators of probability 1, 1/2, ..., 1/n.
PermutationCount cycles_law(std::uint64_t n) {
  PermutationCount law;
  for (std::uint64_t i = n; i > 0; --i) {
    const double p = 1 / static_cast<double>(i);
    law.mean += p;
    law.variance += p * (1 - p);
  }
  law.cumulants = [size = static_cast<double>(n), mean = law.mean](double t) {
    const double theta = std::exp(std::min(t, 12.0));
    return t > 12 ? infinity
                  : stats::log_gamma(size + theta) - stats::log_gamma(size + 1) -
                        stats::log_gamma(theta) - t * mean;
  };
  return law;
}

// Its factorial moments are 1 up to order n, and 0 beyond.
PermutationCount fixed_points_law(std::uint64_t n) {
  return {1, 1, [n](double t) {
            if (n > 20) {
              return std::expm1(t) - t;
            }
            double sum = 0;
            for (std::uint64_t order = n; order > 0; --order) {
              sum = (1 + sum) * std::expm1(t) / static_cast<double>(order);
            }
            return std::log1p(sum) - t;
          }};
}

// P(G >= gap) = C(left - gap, wanted) / C(left, wanted), which is symmetric in gap and wanted.
GapMass gap_mass(std::uint64_t left, std::uint64_t wanted, std::uint64_t gap) {
  const auto terms = static_cast<double>(std::min(gap, wanted));
  const auto step = static_cast<double>(std::max(gap, wanted));
  const auto all = static_cast<double>(left);
  double reached = 1;
  if (terms < sparse_ratio * all) {
    reached = std::exp(terms * std::log1p(-step / (all - (terms - 1) / 2)));
  } else {
    for (std::uint64_t j = 0; j < std::min(gap, wanted); ++j) {
      reached *= 1 - step / static_cast<double>(left - j);
    }
  }
  return {{1 - reached, reached},
          reached * static_cast<double>(wanted) / static_cast<double>(left - gap)};
}

double gap_error(std::uint64_t n, std::uint64_t k) {
  const double density = std::min(static_cast<double>(k) / static_cast<double>(n), sparse_ratio);
  return 1e-13 + density * density;
}

CycleWeights::CycleWeights(std::size_t n, std::vector<double> penalties)
    : penalties_(std::move(penalties)), log_means_(n + 1), closings_(n + 1) {
  penalties_.resize(n);
  for (std::size_t left = 1; left <= n; ++left) {
    closings_[left].resize(left);
    double longer = stats::log_zero;
    for (std::size_t length = left; length > 0; --length) {
      const double term = log_means_[left - length] - penalties_[length - 1];
      longer = stats::log_add(longer, term);
      closings_[left][length - 1] = std::exp(term - longer);
    }
    log_means_[left] = longer - std::log(static_cast<double>(left));
  }
}

double CycleWeights::log_length_mass(std::size_t left, std::size_t length) const {
  return log_means_[left - length] - penalties_[length - 1] - log_means_[left] -
         std::log(static_cast<double>(left));
}

}  // namespace assay::laws
