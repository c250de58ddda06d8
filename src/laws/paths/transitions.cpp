#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/laws/paths/transitions.hpp"

namespace assay::paths {
namespace {

class TransitionLaw final : public PathLaw {
 public:
  TransitionLaw(std::uint64_t key, Transitions model) : PathLaw(key), model_(std::move(model)) {}

  void read(const Piece& piece, Evidence& evidence) override {
    const Path& path = piece.path;
    for (std::size_t k = 1; k < path.times.size(); ++k) {
      const double x = path.values[k - 1];
      const double y = path.values[k];
      const double least = model_.least - piece.values.step(model_.least);
      if (std::isinf(x) || (std::isnan(x) && k > 1) || may_overflow(piece, k)) {
        continue;
      }
      if (!std::isfinite(y) || y < least) {
        evidence.rule_out(
            [&] { return fmt::format("the value {} at time {:.6g}", y, path.times[k]); });
      } else if (std::isfinite(x) && x >= least && path.times[k] > path.times[k - 1]) {
        evidence.innovations.push_back({Stream::steps, 0, uniform(piece, k), x, path.times[k]});
      }
    }
  }

  bool take_leaps() override { return model_.leaps; }

  [[nodiscard]] bool real_valued() const override { return true; }

  // From the least to the greatest cdf that the cells of both values allow.
  double chance(const Piece& piece, std::size_t k, std::size_t /*coordinate*/,
                double cell) override {
    const Path& path = piece.path;
    if (k == 0 || path.times[k] == path.times[k - 1] || !std::isfinite(cell + path.values[k - 1])) {
      return 1;
    }
    const double x = path.values[k - 1];
    const double y = path.values[k];
    const double x_reach = rounded(piece) ? piece.values.step(x) / 2 : 0;
    const double y_reach =
        cell / 2 +
        (rounded(piece) && std::abs(y) < rounded_underflow() ? rounded_underflow() : underflow);
    laws::Split low{1, 0};
    laws::Split high{0, 1};
    for (const double from : {x - x_reach, x, x + x_reach}) {
      low = std::min(low, split_at(piece, k, from, y - y_reach), lower);
      high = std::max(high, split_at(piece, k, from, y + y_reach), lower);
    }
    return laws::mass_between(low, high);
  }

  std::optional<Forecast> forecast(const Origin& origin, double t) override {
    if (!model_.moments) {
      return {};
    }
    Forecast result = model_.moments(t - origin.time, origin.state[0]);
    const auto quantile = [&](double p) {
      double low = model_.least;
      double high = result.mean + 7 * std::sqrt(result.variance);
      for (int halving = 0; halving < 24 && t > origin.time; ++halving) {
        const double middle = (low + high) / 2;
        (model_.split(origin.time, t, origin.state[0], middle).lower < p ? low : high) = middle;
      }
      return high;
    };
    result.band = {quantile(0.025), quantile(0.975)};
    return result;
  }

  std::optional<double> covariance(const Origin& origin, double s, double t) override {
    if (!model_.moments) {
      return {};
    }
    return model_.moments(s - origin.time, origin.state[0]).variance *
           std::exp(-model_.forgetting * (t - s));
  }

 private:
  // Values that have underflowed share one cell.
  static constexpr double underflow = precision::double_underflow;

  // The same for values that are rounded. Floats run out sooner, and may be clamped there.
  [[nodiscard]] double rounded_underflow() const {
    return model_.least == 0 ? precision::float_underflow : underflow;
  }

  [[nodiscard]] bool rounded(const Piece& piece) const {
    return piece.values.rounded() && !(model_.atoms && piece.values.whole());
  }

  // Nothing is claimed of a step that may leave the range of the type.
  [[nodiscard]] bool may_overflow(const Piece& piece, std::size_t k) const {
    const double x = piece.path.values[k - 1];
    const double top = piece.values.overflow();
    if (std::abs(x) > std::sqrt(top) && !piece.values.half()) {
      return true;
    }
    return std::isinf(piece.path.values[k]) && std::isfinite(x) &&
           split_at(piece, k, x, -top).lower + split_at(piece, k, x, top).upper > 1e-15;
  }

  // The cdf of step k, if it began at `from`.
  [[nodiscard]] laws::Split split_at(const Piece& piece, std::size_t k, double from,
                                     double to) const {
    return to <= model_.least ? laws::Split{0, 1}
                              : model_.split(piece.path.times[k - 1], piece.path.times[k],
                                             std::max(from, model_.least), to);
  }

  // A point between the least and the greatest cdf that the cells of both values allow. The error
  // from the cell of x averages out, so that its square is the bias.
  laws::Split uniform(const Piece& piece, std::size_t k) {
    const double x = piece.path.values[k - 1];
    const double y = piece.path.values[k];
    const auto at = [&](double start, double end) { return split_at(piece, k, start, end); };
    if (!rounded(piece)) {
      const double reach = 1e-14 * (std::abs(x) + std::abs(y)) + underflow;
      return dilution().uniform(model_.atoms
                                    ? dilution().between(at(x, y - reach), at(x, y + reach))
                                : y < underflow ? dilution().between(at(x, 0), at(x, underflow))
                                                : at(x, y),
                                0);
    }
    const double x_reach = piece.values.step(x) / 2;
    const double y_reach = piece.values.step(y) / 2;
    const double pool = rounded_underflow();
    const double from = std::abs(y) < pool ? std::min(-pool, y - y_reach) : y - y_reach;
    const double to = std::abs(y) < pool ? std::max(pool, y + y_reach) : y + y_reach;
    const auto [low, unused] = std::minmax({at(x - x_reach, from), at(x + x_reach, from)}, lower);
    const auto [other, high] = std::minmax({at(x - x_reach, to), at(x + x_reach, to)}, lower);
    const laws::Split u = dilution().uniform(dilution().between(low, high), bias_ / seen_);
    bias_ += (high.lower - other.lower) * (high.lower - other.lower);
    ++seen_;
    return u;
  }

  static bool lower(const laws::Split& a, const laws::Split& b) {
    return a.lower < 0.5 ? a.lower < b.lower : a.upper > b.upper;
  }

  Transitions model_;
  double bias_ = 0;
  double seen_ = 1;
};

}  // namespace

LawMaker transitions(const Transitions& model) { return maker_of<TransitionLaw>(model); }

LawMaker recurrence(const processes::Recurrence& model) {
  if (!model.cdf) {
    return {};
  }
  const auto split = [cdf = model.cdf](double s, double t, double x, double y) {
    if (t - s != 1 || s != std::floor(s)) {
      throw Error(fmt::format(
          "a recurrence is judged at each whole time, but a path goes from time {} to {}", s, t));
    }
    const double p = cdf(y, static_cast<std::int64_t>(s), x);
    if (std::isnan(p) || p < -1e-9 || p > 1 + 1e-9) {
      throw Error(fmt::format("the cdf is {} at y={}, x={}; it must be from 0 to 1", p, y, x));
    }
    // The upper tail of a formula has lost its digits below this.
    return laws::Split{std::clamp(p, 0.0, 1.0), std::clamp(1 - p, 1e-16, 1.0)};
  };
  return transitions({.split = split, .atoms = true, .leaps = false});
}

}  // namespace assay::paths
