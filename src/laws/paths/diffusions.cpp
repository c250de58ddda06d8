// The normal steps of any SDE's Euler chain, and of any Gauss-Markov process.
#include <fmt/format.h>

#include <cmath>

#include "assay/error.hpp"
#include "src/laws/cholesky.hpp"
#include "src/laws/paths/normal_steps.hpp"

namespace assay::paths {
namespace {

using Given = std::span<const double>;
using Written = std::span<double>;

// The factor of the covariance of X(s) and X(t) together.
void factor_joint(const processes::GaussMarkov& model, double s, double t, Written joint) {
  const std::size_t d = model.dimension;
  for (std::size_t i = 0; i < 2 * d; ++i) {
    for (std::size_t j = 0; j <= i; ++j) {
      joint[i * 2 * d + j] = model.covariance(j % d, j < d ? s : t, i % d, i < d ? s : t);
    }
  }
  if (laws::factor_in_place(joint, 2 * d)) {
    throw Error(
        fmt::format("the covariance of times {} and {} is not positive semi-definite", s, t));
  }
}

}  // namespace

LawMaker euler_chain(const processes::Sde& sde) {
  const std::size_t d = sde.start.size();
  const auto step = [sde, d, b = std::vector<double>(d * sde.noises)](
                        double s, double t, Given x, Written mean, Written covariance) mutable {
    sde.drift(s, x, mean);
    sde.diffusion(s, x, b);
    for (std::size_t i = 0; i < d; ++i) {
      mean[i] = x[i] + mean[i] * (t - s);
      for (std::size_t j = 0; j < d; ++j) {
        for (std::size_t k = 0; k < sde.noises; ++k) {
          covariance[i * d + j] += b[i * sde.noises + k] * b[j * sde.noises + k] * (t - s);
        }
      }
    }
  };
  return normal_steps({.dimension = d, .step = step, .exact = false});
}

// With L the factor of the joint covariance of X(s) and X(t), X(t) has mean m(t) + L21 z and
// covariance L22 L22', where L11 z = X(s) - m(s).
LawMaker gauss_markov(const processes::GaussMarkov& model) {
  const std::size_t d = model.dimension;
  const auto step = [model, d, joint = std::vector<double>(4 * d * d), z = std::vector<double>(d)](
                        double s, double t, Given x, Written mean, Written covariance) mutable {
    const auto at = [&](std::size_t i, std::size_t j) -> double& { return joint[i * 2 * d + j]; };
    factor_joint(model, s, t, joint);
    for (std::size_t i = 0; i < d; ++i) {
      double rest = x[i] - model.mean(i, s);
      for (std::size_t j = 0; j < i; ++j) {
        rest -= at(i, j) * z[j];
      }
      z[i] = at(i, i) > 0 ? rest / at(i, i) : 0;
    }
    for (std::size_t i = 0; i < d; ++i) {
      mean[i] = model.mean(i, t);
      for (std::size_t j = 0; j < d; ++j) {
        mean[i] += at(d + i, j) * z[j];
        for (std::size_t k = 0; k <= std::min(i, j); ++k) {
          covariance[i * d + j] += at(d + i, d + k) * at(d + j, d + k);
        }
      }
    }
  };
  const auto first = [model, d](double t, Written mean, Written covariance) {
    for (std::size_t i = 0; i < d; ++i) {
      mean[i] = model.mean(i, t);
      for (std::size_t j = 0; j < d; ++j) {
        covariance[i * d + j] = model.covariance(i, t, j, t);
      }
    }
  };
  return normal_steps({.dimension = d, .step = step, .first = first});
}

}  // namespace assay::paths
