#include "src/laws/paths/normal_steps.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "assay/error.hpp"
#include "src/laws/cholesky.hpp"

namespace assay::paths {
namespace {

struct NormalLaw {
  explicit NormalLaw(std::size_t d) : mean(d), root(d * d) {}

  void clear() {
    std::ranges::fill(mean, 0.0);
    std::ranges::fill(root, 0.0);
  }

  std::vector<double> mean;
  std::vector<double> root;
};

class NormalStepLaw final : public PathLaw {
 public:
  NormalStepLaw(std::uint64_t key, NormalSteps model)
      : PathLaw(key), model_(std::move(model)), d_(model_.dimension) {}

  void read(const Piece& piece, Evidence& evidence) override {
    const Path& path = piece.path;
    x_ = path.values;
    for (double& x : x_) {
      x = model_.logarithmic ? std::log(x) : x;
    }
    if (model_.first && piece.first && !leaping_) {
      law_.clear();
      model_.first(path.times[0], law_.mean, law_.root);
      factor(law_, path.times[0], path.times[0]);
      shaken_ = law_;
      whiten(piece, 0, evidence);
    }
    for (std::size_t k = 1; k < path.times.size(); ++k) {
      if (predict(piece, k)) {
        whiten(piece, k, evidence);
      }
    }
    if (model_.brownian && piece.first && piece.last && !leaping_ && path.times.size() > 1) {
      read_maximum(piece, *model_.brownian, evidence);
    }
  }

  bool take_leaps() override {
    leaping_ = true;
    return model_.exact;
  }

  [[nodiscard]] bool real_valued() const override { return true; }

  // The width of the cell times the greatest density that the rounded past allows in it.
  double chance(const Piece& piece, std::size_t k, std::size_t i, double cell) override {
    if (k == 0 || !predict(piece, k)) {
      return 1;
    }
    const bool coarse = piece.values.rounded() || piece.times.rounded();
    const double value = piece.path.values[k * d_ + i];
    const double width = model_.logarithmic ? std::log1p(cell / (value - cell / 2)) : cell;
    const double sd = law_.root[i * d_ + i];
    const double doubt = coarse ? std::abs(shaken_.root[i * d_ + i] - sd) : 0;
    const bool bounded = width > 0 && doubt < sd / 4;
    if (!bounded) {
      return 1;
    }
    // The mean of a later coordinate depends on the earlier ones, so it gets the peak.
    const double reach = width + (coarse ? std::abs(shaken_.mean[i] - law_.mean[i]) : 0);
    const double z =
        i > 0 ? 0 : std::max(std::abs(x_[k * d_] - law_.mean[0]) - reach, 0.0) / (sd + doubt);
    return width * std::exp(-z * z / 2) / ((sd - doubt) * std::sqrt(2 * std::numbers::pi));
  }

  std::optional<Forecast> forecast(const Origin& origin, double t) override {
    if (!model_.exact) {
      return {};
    }
    const NormalLaw later = leap(origin, t);
    const double m = later.mean[0];
    const double v = later.root[0];
    const double reach = 1.96 * std::sqrt(std::max(v, 0.0));
    if (!model_.logarithmic) {
      return Forecast{m, v, std::pair(m - reach, m + reach)};
    }
    return Forecast{std::exp(m + v / 2), std::expm1(v) * std::exp(2 * m + v),
                    std::pair(std::exp(m - reach), std::exp(m + reach))};
  }

  // The mean of X(t) is affine in X(s), so moving X(s) by a column of its covariance moves it by
  // the covariance wanted.
  std::optional<double> covariance(const Origin& origin, double s, double t) override {
    if (!model_.exact) {
      return {};
    }
    const NormalLaw early = leap(origin, s);
    double result = early.root[0];
    if (s < t) {
      std::vector<double> moved = early.mean;
      for (std::size_t i = 0; i < d_; ++i) {
        moved[i] += early.root[i];
      }
      result = moments(s, t, moved).mean[0] - moments(s, t, early.mean).mean[0];
    }
    if (!model_.logarithmic) {
      return result;
    }
    const NormalLaw late = leap(origin, t);
    return std::expm1(result) *
           std::exp(early.mean[0] + late.mean[0] + (early.root[0] + late.root[0]) / 2);
  }

 private:
  // With the covariance itself in place of its root.
  NormalLaw moments(double s, double t, const std::vector<double>& x) {
    NormalLaw law(d_);
    law.mean = x;
    if (s < t) {
      law.clear();
      model_.step(s, t, x, law.mean, law.root);
    }
    return law;
  }

  NormalLaw leap(Origin origin, double t) {
    if (model_.first) {
      NormalLaw law(d_);
      model_.first(t, law.mean, law.root);
      return law;
    }
    origin.state[0] = model_.logarithmic ? std::log(origin.state[0]) : origin.state[0];
    return moments(origin.time, t, origin.state);
  }

  void factor(NormalLaw& law, double s, double t) const {
    if (laws::factor_in_place(law.root, d_)) {
      throw Error(
          fmt::format("the covariance of times {} and {} is not positive semi-definite", s, t));
    }
  }

  [[nodiscard]] double cell(const Piece& piece, double x) const {
    if (!model_.logarithmic) {
      return piece.values.step(x);
    }
    const double value = std::exp(x);
    return piece.values.step(value) / value + 0x1p-52 * std::abs(x);
  }

  // Whether the step that `law_` holds, with its covariance, may leave the range of the type. Then
  // nothing is claimed of it. Far out, coefficients also give inf - inf.
  [[nodiscard]] bool may_overflow(std::span<const double> x, double top) const {
    const bool far = std::ranges::any_of(x, [](double one) { return std::abs(one) > 1e10; });
    for (std::size_t i = 0; i < d_; ++i) {
      const double reach = std::abs(law_.mean[i]) + 9 * std::sqrt(law_.root[i * d_ + i]);
      if (reach > top || (far && std::isnan(reach))) {
        return true;
      }
    }
    return false;
  }

  // The law of state k, and the same from a state and a time that are off by a rounding step.
  bool predict(const Piece& piece, std::size_t k) {
    const double s = piece.path.times[k - 1];
    const double t = piece.path.times[k];
    const auto x = std::span<const double>(x_).subspan((k - 1) * d_, d_);
    if (s == t || !std::ranges::all_of(x, [](double one) { return std::isfinite(one); })) {
      return false;
    }
    law_.clear();
    model_.step(s, t, x, law_.mean, law_.root);
    if (may_overflow(x, piece.values.overflow())) {
      return false;
    }
    factor(law_, s, t);
    if (piece.values.rounded() || piece.times.rounded()) {
      for (std::size_t i = 0; i < d_; ++i) {
        // In the direction of the drift, so that the two shifts do not cancel.
        moved_[i] = x[i] + (law_.mean[i] < x[i] ? -1 : 1) * cell(piece, x[i]);
      }
      shaken_.clear();
      model_.step(s, t + std::max(0.0, piece.times.step(t)), moved_, shaken_.mean, shaken_.root);
      laws::factor_in_place(shaken_.root, d_);
    }
    return true;
  }

  void whiten(const Piece& piece, std::size_t k, Evidence& evidence) {
    for (std::size_t i = 0; i < d_; ++i) {
      whiten_coordinate(piece, k, i, evidence);
    }
  }

  void whiten_coordinate(const Piece& piece, std::size_t k, std::size_t i, Evidence& evidence) {
    const bool coarse = piece.values.rounded() || piece.times.rounded();
    const double time = piece.path.times[k];
    const double before = k == 0 ? 0 : x_[(k - 1) * d_ + i];
    const double mean = law_.mean[i];
    const double sd = law_.root[i * d_ + i];
    // The cell is taken where it is widest, since it may not depend on the value itself.
    double error = cell(piece, model_.logarithmic ? mean - 4 * sd : std::abs(mean) + 3 * sd);
    error += coarse ? std::abs(shaken_.mean[i] - mean) : 0;
    // A double's rounding of the times moves the mean by its share of the drift.
    error += k == 0 ? 0
                    : std::abs(mean - before) * 0x1p-52 * std::abs(time) /
                          (time - piece.path.times[k - 1]);
    const double sd_error = coarse ? std::abs(shaken_.root[i * d_ + i] - sd) : 0;
    double residual = x_[k * d_ + i] - mean;
    for (std::size_t j = 0; j < i; ++j) {
      residual -= law_.root[i * d_ + j] * z_[j];
      error += std::abs(law_.root[i * d_ + j]) * z_errors_[j];
    }
    z_[i] = sd > 0 ? residual / sd : 0;
    z_errors_[i] = sd > 0 ? (error + 2 * sd_error) / sd : 0;
    const double stored = piece.path.values[k * d_ + i];
    const bool out_of_range =
        model_.logarithmic && stored >= 0 &&
        (z_errors_[i] > 1 || error > 0.1 || mean + 9 * sd > std::log(piece.values.overflow()));
    bool possible = std::isfinite(residual);
    if (possible && sd == 0) {
      const double tolerance = 4 * (error + cell(piece, before)) + 9 * sd_error +
                               1e-6 * (std::abs(mean - before) + spread_);
      possible = std::isnan(tolerance) || std::abs(residual) <= tolerance;
    } else if (possible || out_of_range) {
      spread_ = sd;
      const double variance = possible ? z_errors_[i] * z_errors_[i] / 24 : laws::infinity;
      evidence.innovations.push_back({Stream::steps, static_cast<std::uint32_t>(i),
                                      dilution().normal(z_[i], variance), before, time});
      return;
    }
    // A finite value is not judged where the law's own coefficients are undefined.
    if (!possible && (std::isfinite(mean + sd) || !std::isfinite(stored))) {
      evidence.rule_out([&] {
        return fmt::format("the value {} at time {:.6g}{}", stored, time,
                           sd == 0 ? fmt::format(", where it must be {}", stored - residual) : "");
      });
    }
  }

  // Private noise draws the maximum of each step from the law of a bridge, which gives the maximum
  // of the whole path exactly. Given both ends, P(M > m) = exp(-2 (m - a)(m - b) / variance).
  void read_maximum(const Piece& piece, const Brownian& motion, Evidence& evidence) {
    const std::vector<double>& times = piece.path.times;
    const double rate = motion.sigma * motion.sigma;
    const std::size_t last = times.size() - 1;
    double highest = -laws::infinity;
    std::size_t where = 1;
    for (std::size_t k = 1; k <= last; ++k) {
      const double a = x_[(k - 1) * d_];
      const double b = x_[k * d_];
      if (!std::isfinite(a + b)) {
        return;
      }
      const double spread = -2 * rate * (times[k] - times[k - 1]) * std::log(dilution().noise());
      const double top = (a + b + std::sqrt((b - a) * (b - a) + spread)) / 2;
      where = top > highest ? k : where;
      highest = std::max(highest, top);
    }
    const double span = times[last] - times[0];
    const double sd = std::sqrt(rate * span);
    const double end = x_[last * d_];
    const double step =
        std::max(cell(piece, end),
                 cell(piece, model_.logarithmic ? x_[0] - 4 * sd : std::abs(x_[0]) + 4 * sd));
    // Under a large drift the maximum lies so near an end that doubles blur the difference.
    const double blur =
        0x1p-50 * std::max(std::abs(x_[0]), std::abs(end)) * std::abs(end - x_[0]) / (sd * sd);
    const double bias = step * std::sqrt(static_cast<double>(last)) / sd;
    if (const bool sharp = bias < 0.01 && blur < 1e-9; !sharp) {
      return;
    }
    const double excess = 2 * (highest - x_[0]) * (highest - end) / (sd * sd);
    evidence.innovations.push_back(
        {Stream::maximum, 0, dilution().uniform(laws::exponential_split(excess), bias * bias)});
    if (motion.driftless) {
      const auto arcsine = [&](std::size_t k) {
        const double p = 2 / std::numbers::pi * std::asin(std::sqrt((times[k] - times[0]) / span));
        return laws::Split{p, 1 - p};
      };
      const laws::Split u = dilution().between(arcsine(where - 1), arcsine(where));
      evidence.innovations.push_back({Stream::argmax, 0, dilution().uniform(u, bias * bias)});
    }
  }

  NormalSteps model_;
  std::size_t d_;
  bool leaping_ = false;
  // The latest standard deviation, which gives a scale to what must be exact.
  double spread_ = 0;
  std::vector<double> x_;
  NormalLaw law_{d_};
  NormalLaw shaken_{d_};
  std::vector<double> moved_ = std::vector<double>(d_);
  std::vector<double> z_ = std::vector<double>(d_);
  std::vector<double> z_errors_ = std::vector<double>(d_);
};

}  // namespace

LawMaker normal_steps(const NormalSteps& model) { return maker_of<NormalStepLaw>(model); }

std::string describe_state(std::span<const double> state) {
  return state.size() == 1 ? fmt::to_string(state[0]) : fmt::format("({})", fmt::join(state, ", "));
}

}  // namespace assay::paths
