// Gaussian processes of any memory, whitened by the factor of their covariance.
//
// A smooth kernel is singular but for rounding. So private normal noise is added to each value and
// its variance to the diagonal, which is exact, and hides the rounding of the values too.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>
#include <numeric>

#include "assay/error.hpp"
#include "src/laws/cholesky.hpp"
#include "src/laws/paths/normal_steps.hpp"

namespace assay::paths {
namespace {

using Numbers = std::vector<double>;

// Solves L z = x in place.
void forward_solve(const Numbers& root, Numbers& x) {
  const std::size_t n = x.size();
  for (std::size_t i = 0; i < n; ++i) {
    const double* row = &root[i * n];
    x[i] = (x[i] - std::transform_reduce(row, row + i, x.data(), 0.0)) / row[i];
  }
}

// The mean and covariance given the observations.
class Posterior {
 public:
  explicit Posterior(processes::Gaussian model)
      : model_(std::move(model)), scores_(model_.observed_values) {
    const std::size_t m = scores_.size();
    root_.resize(m * m);
    for (std::size_t j = 0; j < model_.observed_times.size(); ++j) {
      const Numbers cross = with_observations(model_.observed_times[j]);
      for (std::size_t i = 0; i < m; ++i) {
        scores_[i] -= model_.weights[i][j] * model_.mean(model_.observed_times[j]);
        for (std::size_t k = 0; k < m; ++k) {
          root_[i * m + k] += model_.weights[i][j] * cross[k];
        }
      }
    }
    for (std::size_t i = 0; i < m; ++i) {
      root_[i * m + i] += model_.noise;
    }
    bool singular = laws::factor_in_place(root_, m).has_value();
    for (std::size_t i = 0; i < m; ++i) {
      singular = singular || root_[i * m + i] == 0;
    }
    if (singular) {
      throw Error("the covariance of the observations is not positive definite");
    }
    forward_solve(root_, scores_);
  }

  // The covariances of X(t) with the whitened observations.
  [[nodiscard]] Numbers loadings(double t) const {
    Numbers cross = with_observations(t);
    forward_solve(root_, cross);
    return cross;
  }

  [[nodiscard]] double mean(double t, const Numbers& load) const {
    return std::inner_product(load.begin(), load.end(), scores_.begin(), model_.mean(t));
  }

  [[nodiscard]] double prior(double s, double t) const { return model_.covariance(s, t); }

  [[nodiscard]] double covariance(double s, const Numbers& at_s, double t,
                                  const Numbers& at_t) const {
    return prior(s, t) - std::inner_product(at_s.begin(), at_s.end(), at_t.begin(), 0.0);
  }

 private:
  [[nodiscard]] Numbers with_observations(double t) const {
    Numbers cross(scores_.size());
    for (std::size_t j = 0; j < model_.observed_times.size(); ++j) {
      const double covariance = prior(t, model_.observed_times[j]);
      for (std::size_t i = 0; i < cross.size(); ++i) {
        cross[i] += model_.weights[i][j] * covariance;
      }
    }
    return cross;
  }

  processes::Gaussian model_;
  Numbers scores_;
  Numbers root_;
};

class KernelLaw final : public PathLaw {
 public:
  KernelLaw(std::uint64_t key, const processes::Gaussian& model, bool stationary)
      : PathLaw(key), posterior_(model), stationary_(stationary) {}

  void read(const Piece& piece, Evidence& evidence) override {
    const Numbers& times = piece.path.times;
    const Whitener& whitener = whitener_for(piece);
    Numbers z = piece.path.values;
    for (std::size_t k = 0; k < z.size(); ++k) {
      if (!std::isfinite(z[k])) {
        evidence.rule_out(
            [&] { return fmt::format("the value {} at time {:.6g}", z[k], times[k]); });
        return;
      }
      z[k] += whitener.noise[k] * dilution().normal_noise() - whitener.means[k];
    }
    if (whitener.root.empty()) {
      levinson(whitener.autocovariances, z);
    } else {
      forward_solve(whitener.root, z);
    }
    for (std::size_t k = leaping_ ? 1 : 0; k < z.size(); ++k) {
      // A variance that is all private noise tells nothing.
      const laws::Split u = dilution().normal(z[k], whitener.swamped ? laws::infinity : 0);
      evidence.innovations.push_back(
          {Stream::steps, 0, u, k == 0 ? 0 : piece.path.values[k - 1], times[k]});
    }
  }

  bool take_leaps() override {
    leaping_ = true;
    return true;
  }

  // Given its past, a smooth path is all but certain. The chance of one value bounds the path's.
  double chance(const Piece& piece, std::size_t k, std::size_t /*coordinate*/,
                double cell) override {
    if (k != piece.path.times.size() / 2) {
      return 1;
    }
    const double t = piece.path.times[k];
    const Numbers load = posterior_.loadings(t);
    const double variance = posterior_.covariance(t, load, t, load);
    return variance > 0 ? cell / std::sqrt(2 * std::numbers::pi * variance) : 1;
  }

  std::optional<Forecast> forecast(const Origin& /*origin*/, double t) override {
    const Numbers load = posterior_.loadings(t);
    const double mean = posterior_.mean(t, load);
    const double variance = std::max(0.0, posterior_.covariance(t, load, t, load));
    const double reach = 1.96 * std::sqrt(variance);
    return Forecast{mean, variance, std::pair(mean - reach, mean + reach)};
  }

  std::optional<double> covariance(const Origin& /*origin*/, double s, double t) override {
    return posterior_.covariance(s, posterior_.loadings(s), t, posterior_.loadings(t));
  }

 private:
  struct Whitener {
    Numbers means;
    Numbers noise;
    // One or the other.
    Numbers root;
    Numbers autocovariances;
    bool swamped = false;
  };

  // Durbin and Levinson's recursion, which needs no matrix.
  static void levinson(const Numbers& c, Numbers& x) {
    const std::size_t n = x.size();
    const Numbers past(x.rbegin(), x.rend());
    const Numbers lags(c.rbegin(), c.rend());
    Numbers weights(n);
    double variance = c[0];
    x[0] /= std::sqrt(variance);
    for (std::size_t k = 1; k < n; ++k) {
      double* w = weights.data();
      const double reflection =
          (c[k] - std::transform_reduce(w, w + k - 1, &lags[n - k], 0.0)) / variance;
      for (std::size_t i = 0, j = k - 1; i < j; ++i) {
        --j;
        const double early = w[i];
        w[i] -= reflection * w[j];
        w[j] -= i < j ? reflection * early : 0;
      }
      // Weights that fade into the subnormal range would be slow.
      w[k - 1] = std::abs(reflection) < 1e-100 ? 0 : reflection;
      variance *= 1 - reflection * reflection;
      if (!(variance > 0)) {
        throw Error(fmt::format("the autocovariance is not positive semi-definite by lag {}", k));
      }
      x[k] = (x[k] - std::transform_reduce(w, w + k, &past[n - k], 0.0)) / std::sqrt(variance);
    }
  }

  [[nodiscard]] Whitener prepare(const Piece& piece) const {
    const Numbers& times = piece.path.times;
    const std::size_t n = times.size();
    Whitener made{Numbers(n), Numbers(n), {}, {}, true};
    std::vector<Numbers> loads(n);
    Numbers variances(n);
    double largest = 1e-200;
    for (std::size_t i = 0; i < n; ++i) {
      loads[i] = posterior_.loadings(times[i]);
      made.means[i] = posterior_.mean(times[i], loads[i]);
      variances[i] = posterior_.covariance(times[i], loads[i], times[i], loads[i]);
      largest = std::max(largest, posterior_.prior(times[i], times[i]));
    }
    const double least_noise = 1e-3 * std::sqrt(largest);
    // Rounding adds under a 10,000th of the noise's variance. So does a jitter of 1e-10, which
    // simulators add to the diagonal. Rounded times move a value by its slope at most.
    for (std::size_t i = 0; i < n; ++i) {
      const double sd = std::sqrt(std::max(variances[i], 0.0));
      double step = piece.values.step(std::abs(made.means[i]) + 2 * sd);
      if (piece.times.rounded()) {
        const double t = times[i];
        const double near = t + piece.times.step(t);
        step += std::sqrt(std::abs(posterior_.prior(t, t) + posterior_.prior(near, near) -
                                   2 * posterior_.prior(t, near)));
      }
      made.noise[i] = std::max(30 * step, least_noise);
      made.swamped = made.swamped && made.noise[i] > 10 * sd;
    }
    if (n > most_kernel_times) {
      made.autocovariances = toeplitz_row(times, made.noise[0]);
      return made;
    }
    // The noise that coarse rounding needs could hide a covariance that is not valid.
    if (piece.values.rounded()) {
      const std::size_t few = std::min<std::size_t>(n, 256);
      static_cast<void>(root_of(std::span(times).first(few), loads, Numbers(few, least_noise)));
    }
    made.root = root_of(times, loads, made.noise);
    return made;
  }

  [[nodiscard]] Numbers root_of(std::span<const double> times, const std::vector<Numbers>& loads,
                                const Numbers& noise) const {
    const std::size_t n = times.size();
    Numbers root(n * n);
    for (std::size_t i = 0; i < n; ++i) {
      for (std::size_t j = 0; j <= i; ++j) {
        root[i * n + j] = posterior_.covariance(times[j], loads[j], times[i], loads[i]);
      }
      root[i * n + i] += noise[i] * noise[i];
    }
    if (const auto row = laws::factor_in_place(root, n)) {
      throw Error(fmt::format("the covariance is not positive semi-definite at the times up to {}",
                              times[*row]));
    }
    return root;
  }

  [[nodiscard]] Numbers toeplitz_row(const Numbers& times, double noise) const {
    const double dt = (times.back() - times[0]) / static_cast<double>(times.size() - 1);
    Numbers row(times.size());
    for (std::size_t k = 0; k < row.size(); ++k) {
      if (!stationary_ || std::abs(times[k] - times[0] - static_cast<double>(k) * dt) > 1e-6 * dt) {
        throw Error(fmt::format(
            "a path of over {} times needs an even grid and stationary_gaussian, or gauss_markov",
            most_kernel_times));
      }
      row[k] = posterior_.prior(0, static_cast<double>(k) * dt);
    }
    row[0] += noise * noise;
    return row;
  }

  const Whitener& whitener_for(const Piece& piece) {
    auto known = whiteners_.find(piece.path.times);
    if (known == whiteners_.end()) {
      if (whiteners_.size() >= (leaping_ ? 16 : 1)) {
        whiteners_.clear();
      }
      known = whiteners_.emplace(piece.path.times, prepare(piece)).first;
    }
    return known->second;
  }

  Posterior posterior_;
  bool stationary_;
  bool leaping_ = false;
  std::map<Numbers, Whitener> whiteners_;
};

}  // namespace

LawMaker gaussian(const processes::Gaussian& model) { return maker_of<KernelLaw>(model, false); }

LawMaker stationary_gaussian(const processes::StationaryGaussian& model) {
  const processes::Gaussian general{
      .covariance = [c = model.autocovariance](double s, double t) { return c(std::abs(t - s)); },
      .mean = [mean = model.mean](double) { return mean; }};
  return maker_of<KernelLaw>(general, true);
}

}  // namespace assay::paths
