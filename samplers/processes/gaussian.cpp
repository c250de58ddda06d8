// Gaussian processes from their covariances.
#include <fmt/format.h>

#include <algorithm>
#include <bit>
#include <cmath>
#include <complex>

#include "assay/error.hpp"
#include "assay/samplers/variates.hpp"
#include "samplers/linear_algebra.hpp"
#include "samplers/processes/simulator.hpp"

namespace assay::processes {
namespace {

using samplers::Matrix;

constexpr std::size_t most_dense_times = 4096;
constexpr std::size_t most_circulant = std::size_t{1} << 24;

std::vector<double> normals(RandomBits bits, std::size_t count) {
  std::vector<double> values(count);
  for (double& value : values) {
    value = standard_normal(bits);
  }
  return values;
}

template <class Entry>
Matrix tabulated(std::size_t rows, std::size_t columns, Entry entry) {
  Matrix matrix(rows, columns);
  for (std::size_t i = 0; i < rows; ++i) {
    for (std::size_t j = 0; j < columns; ++j) {
      matrix(i, j) = entry(i, j);
    }
  }
  return matrix;
}

// Draws the process at the wanted and the observed times together, and then adds
// K (z - H X + noise), where K = C H' (H C H' + noise variance)^-1.
PathSampler dense_sampler(const processes::Gaussian& model, const Times& times) {
  if (times.size() > most_dense_times) {
    throw Error(fmt::format(
        "a general Gaussian process is drawn at up to {} times; for more, use stationary_gaussian "
        "or gauss_markov",
        most_dense_times));
  }
  Times all = times;
  all.insert(all.end(), model.observed_times.begin(), model.observed_times.end());
  const Matrix covariance = tabulated(all.size(), all.size(), [&](std::size_t i, std::size_t j) {
    return model.covariance(all[i], all[j]);
  });
  const Matrix root = square_root(covariance, "the covariance at these times");
  std::vector<double> means(all.size());
  std::ranges::transform(all, means.begin(), model.mean);
  const std::vector<double>& seen = model.observed_values;
  const Matrix observe = tabulated(seen.size(), all.size(), [&](std::size_t i, std::size_t j) {
    return j < times.size() ? 0 : model.weights[i][j - times.size()];
  });
  Matrix gain;
  if (!seen.empty()) {
    const Matrix cross = observe * covariance;
    gain = transpose(solve(cross * transpose(observe) + model.noise * Matrix::identity(seen.size()),
                           cross, "the covariance of the observations"));
  }
  return [=, noise_sd = std::sqrt(model.noise)](RandomBits bits) {
    std::vector<double> x = root * normals(bits, means.size());
    std::ranges::transform(x, means, x.begin(), std::plus());
    if (!seen.empty()) {
      std::vector<double> miss = observe * x;
      for (std::size_t i = 0; i < seen.size(); ++i) {
        miss[i] = seen[i] - miss[i] + noise_sd * standard_normal(bits);
      }
      std::ranges::transform(x, gain * miss, x.begin(), std::plus());
    }
    x.resize(times.size());
    return Path{.times = times, .values = std::move(x)};
  };
}

// The square roots of the eigenvalues over their number, for the least circulant that is positive
// semi-definite but for rounding.
std::vector<double> circulant_scales(const processes::StationaryGaussian& model, double dt,
                                     std::size_t steps) {
  samplers::Fourier fourier;
  const std::size_t least = std::bit_ceil(steps);
  for (std::size_t n = least; n <= std::max(least, std::min(most_circulant, least << 12)); n *= 2) {
    std::vector<std::complex<double>> row(2 * n);
    for (std::size_t k = 0; k <= n; ++k) {
      row[k] = row[(2 * n - k) % (2 * n)] = model.autocovariance(static_cast<double>(k) * dt);
    }
    const double variance = row[0].real();
    fourier.forward(row);
    std::vector<double> scales(row.size());
    double dropped = 0;
    for (std::size_t k = 0; k < row.size(); ++k) {
      const double share = row[k].real() / static_cast<double>(row.size());
      dropped += (std::abs(share) - share) / 2;
      scales[k] = std::sqrt(std::max(share, 0.0));
    }
    if (dropped <= 1e-13 * variance) {
      return scales;
    }
  }
  throw Error(
      "the autocovariance is not positive semi-definite, or decays too slowly for circulant "
      "embedding; gaussian_process takes any covariance that is valid");
}

// X(t) = offset + gain X(s) + root Z.
struct LinearStep {
  std::vector<double> offset;
  Matrix gain;
  Matrix root;
};

LinearStep linear_step(const processes::GaussMarkov& model, double s, double t) {
  const std::size_t d = model.dimension;
  const auto block = [&](double early, double late) {
    return tabulated(
        d, d, [&](std::size_t i, std::size_t j) { return model.covariance(i, early, j, late); });
  };
  LinearStep step{std::vector<double>(d), Matrix(d, d), block(t, t)};
  if (s < t) {
    // A coordinate that is certain has no covariances, so any variance may stand in for its own.
    Matrix before = block(s, s);
    for (std::size_t i = 0; i < d; ++i) {
      before(i, i) = before(i, i) == 0 ? 1 : before(i, i);
    }
    const Matrix cross = block(s, t);
    step.gain = transpose(solve(before, cross, fmt::format("the covariance at time {}", s)));
    const Matrix rest = step.root - step.gain * cross;
    step.root = tabulated(d, d, [&](std::size_t i, std::size_t j) {
      const double entry = (rest(i, j) + rest(j, i)) / 2;
      return std::abs(entry) < 1e-14 * std::abs(step.root(i, j)) ? 0 : entry;
    });
  }
  step.root = square_root(step.root, fmt::format("the covariance of times {} and {}", s, t));
  for (std::size_t i = 0; i < d; ++i) {
    step.offset[i] = model.mean(i, t);
    for (std::size_t j = 0; j < d; ++j) {
      step.offset[i] -= step.gain(i, j) * model.mean(j, s);
    }
  }
  return step;
}

}  // namespace

Simulator gaussian(processes::Gaussian model) {
  return {
      .at = [model = std::move(model)](const Times& times) { return dense_sampler(model, times); }};
}

// Each transform gives two independent paths. Only the real one is used, so that a path depends on
// its own bits alone.
Simulator circulant(processes::StationaryGaussian model) {
  return {.at = [model = std::move(model)](const Times& times) {
    const std::size_t steps = std::max<std::size_t>(times.size() - 1, 1);
    const double dt = (times.back() - times.front()) / static_cast<double>(steps);
    for (std::size_t i = 0; i < times.size(); ++i) {
      if (std::abs(times[i] - times[0] - static_cast<double>(i) * dt) > 1e-6 * dt) {
        throw Error("circulant embedding needs evenly spaced times; gaussian_process takes any");
      }
    }
    struct Transform {
      samplers::Fourier fourier;
      Transform() = default;
      Transform(const Transform& /*other*/) {}  // Each copy of the sampler has its own tables.
    };
    return PathSampler([times, mean = model.mean, scales = circulant_scales(model, dt, steps),
                        own = Transform()](RandomBits bits) mutable {
      std::vector<std::complex<double>> row(scales.size());
      for (std::size_t k = 0; k < row.size(); ++k) {
        row[k] = {scales[k] * standard_normal(bits), scales[k] * standard_normal(bits)};
      }
      own.fourier.forward(row);
      Path path{.times = times, .values = times};
      for (std::size_t i = 0; i < times.size(); ++i) {
        path.values[i] = mean + row[i].real();
      }
      return path;
    });
  }};
}

Simulator gauss_markov(processes::GaussMarkov model) {
  return {.at = [model = std::move(model)](const Times& times) {
    std::vector<LinearStep> steps;
    steps.reserve(times.size());
    for (std::size_t k = 0; k < times.size(); ++k) {
      steps.push_back(linear_step(model, times[k == 0 ? 0 : k - 1], times[k]));
    }
    return PathSampler([times, steps = std::move(steps), d = model.dimension](RandomBits bits) {
      Path path{.times = times, .values = std::vector<double>(times.size() * d)};
      for (std::size_t k = 0; k < times.size(); ++k) {
        const auto x = std::span(path.values).subspan(k * d, d);
        std::ranges::copy(steps[k].offset, x.begin());
        for (std::size_t j = 0; j < d; ++j) {
          const double z = standard_normal(bits);
          const double before = k == 0 ? 0 : path.values[(k - 1) * d + j];
          for (std::size_t i = 0; i < d; ++i) {
            x[i] += steps[k].gain(i, j) * before + steps[k].root(i, j) * z;
          }
        }
      }
      return path;
    });
  }};
}

}  // namespace assay::processes
