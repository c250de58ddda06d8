#include "assay/estimators/monte_carlo.hpp"
#include "samplers/estimators/common.hpp"
#include "samplers/linear_algebra.hpp"

namespace assay::estimators {
namespace {

// The regression of the integrand on the controls, each less its known mean.
struct ControlFit {
  std::vector<double> coefficients;
  Estimate intercept;
};

// Sweeps a matrix of sums of products on one pivot. After sweeps on a set of regressors, their
// block is minus its inverse, their rows hold the coefficients, and the rest the residual sums.
void sweep_on(samplers::Matrix& sums, std::size_t pivot) {
  const double diagonal = sums(pivot, pivot);
  for (std::size_t i = 0; i < sums.rows(); ++i) {
    for (std::size_t j = 0; j < sums.rows(); ++j) {
      if (i != pivot && j != pivot) {
        sums(i, j) -= sums(i, pivot) * sums(pivot, j) / diagonal;
      }
    }
  }
  for (std::size_t i = 0; i < sums.rows(); ++i) {
    sums(pivot, i) = sums(i, pivot) = sums(i, pivot) / diagonal;
  }
  sums(pivot, pivot) = -1 / diagonal;
}

ControlFit fit_controls(const Integral& integral, std::span<const Control> controls,
                        std::size_t size, RandomBits& bits) {
  const std::size_t last = controls.size();
  std::vector<double> point(integral.dimension);
  std::vector<double> means(last + 1);
  std::vector<double> steps(last + 1);
  samplers::Matrix sums(last + 1, last + 1);
  for (std::size_t n = 1; n <= size; ++n) {
    fill_uniform(point, bits);
    for (std::size_t k = 0; k < last; ++k) {
      steps[k] = controls[k].function(point) - controls[k].mean - means[k];
    }
    steps[last] = integral.function(point) - means[last];
    const double share = 1 / static_cast<double>(n);
    for (std::size_t i = 0; i <= last; ++i) {
      means[i] += steps[i] * share;
      for (std::size_t j = 0; j <= last; ++j) {
        sums(i, j) += steps[i] * steps[j] * (1 - share);
      }
    }
  }
  const samplers::Matrix whole = sums;
  std::vector<std::size_t> used;
  for (std::size_t k = 0; k < last; ++k) {
    if (sums(k, k) > 1e-10 * whole(k, k)) {
      sweep_on(sums, k);
      used.push_back(k);
    }
  }
  ControlFit fit{std::vector<double>(last), {.value = means[last], .evaluations = size}};
  double leverage = 1 / static_cast<double>(size);
  for (const std::size_t i : used) {
    fit.coefficients[i] = sums(i, last);
    fit.intercept.value -= sums(i, last) * means[i];
    for (const std::size_t j : used) {
      leverage -= means[i] * sums(i, j) * means[j];
    }
  }
  fit.intercept.degrees = static_cast<double>(size - used.size() - 1);
  // A residual sum below the rounding of the sweep is a perfect fit.
  const double residual = sums(last, last) > 1e-13 * whole(last, last) ? sums(last, last) : 0;
  fit.intercept.error = std::sqrt(residual / fit.intercept.degrees * leverage);
  return fit;
}

}  // namespace

Estimate control_variates(const Integral& integral, std::span<const Control> controls,
                          std::size_t size, std::size_t pilot, RandomBits bits) {
  if (pilot == 0) {
    require_at_least("the size", size, controls.size() + 4);
    return fit_controls(integral, controls, size, bits).intercept;
  }
  require_at_least("the pilot", pilot, controls.size() + 4);
  const std::vector<double> coefficients =
      fit_controls(integral, controls, pilot, bits).coefficients;
  const auto controlled = [&](std::span<const double> point) {
    double value = integral.function(point);
    for (std::size_t k = 0; k < controls.size(); ++k) {
      value -= coefficients[k] * (controls[k].function(point) - controls[k].mean);
    }
    return value;
  };
  Estimate estimate = plain({integral.dimension, controlled}, size, bits);
  estimate.evaluations += pilot;
  return estimate;
}

}  // namespace assay::estimators
