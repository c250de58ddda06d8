// Markov processes of one number, known by the cdf of each step.
#include <fmt/format.h>

#include <algorithm>
#include <boost/math/distributions/non_central_chi_squared.hpp>
#include <cmath>

#include "assay/error.hpp"
#include "src/laws/paths/path_law.hpp"
#include "src/stats/continuous.hpp"

namespace assay::paths {
namespace {

struct Transitions {
  // The law of X(t) given X(s) = x, split at y.
  std::function<laws::Split(double s, double t, double x, double y)> split{};
  double least = -laws::infinity;
  bool atoms = false;
  bool leaps = true;
  std::function<Forecast(double span, double x)> moments{};
  // The mean of X(t) falls at this rate with the time since X(s).
  double forgetting = 0;
};

class TransitionLaw final : public PathLaw {
 public:
  TransitionLaw(std::uint64_t key, Transitions model) : PathLaw(key), model_(std::move(model)) {}

  void read(const Piece& piece, Evidence& evidence) override {
    const Path& path = piece.path;
    for (std::size_t k = 1; k < path.times.size(); ++k) {
      const double x = path.values[k - 1];
      const double y = path.values[k];
      const double least = model_.least - piece.values.step(model_.least);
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
  static constexpr double underflow = 1e-290;

  // The same for values that are rounded. Floats run out sooner, and may be clamped there.
  [[nodiscard]] double rounded_underflow() const {
    return model_.least == 0 ? 0x1p-100 : underflow;
  }

  [[nodiscard]] bool rounded(const Piece& piece) const {
    return piece.values.coarse() && !(model_.atoms && piece.values.whole());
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

laws::Split noncentral_split(double degrees, double centre, double x) {
  const double mean = degrees + centre;
  const double variance = 2 * (degrees + 2 * centre);
  const double distance = std::sqrt(x) - std::sqrt(mean);
  if (std::abs(distance) > 30) {
    return distance < 0 ? laws::Split{0, 1} : laws::Split{1, 0};
  }
  if (x * (1 + centre) < 1e-12) {
    // The first term of the series. Few degrees leave most of the mass this near to zero.
    const double log_p =
        degrees / 2 * std::log(x / 2) - centre / 2 - stats::log_gamma(degrees / 2 + 1);
    return {std::exp(log_p), -std::expm1(log_p)};
  }
  if (mean > 1e4) {
    // Sankaran's power is normal to about 1 / mean^1.5, where the series is slow.
    const double h = 1 - 8 * mean * (degrees + 3 * centre) / (3 * variance * variance);
    const double p = variance / (2 * mean * mean);
    const double m = (h - 1) * (1 - 3 * h);
    return normal_split((std::pow(x / mean, h) - 1 - h * p * (h - 1 - (2 - h) * m * p / 2)) /
                        (h * std::sqrt(2 * p) * (1 + m * p / 2)));
  }
  namespace policies = boost::math::policies;
  const boost::math::non_central_chi_squared_distribution<
      double, policies::policy<policies::promote_double<false>, policies::digits10<10>>>
      law(degrees, centre);
  const double tail = x < mean ? cdf(law, x) : cdf(complement(law, x));
  return x < mean ? laws::Split{tail, 1 - tail} : laws::Split{1 - tail, tail};
}

}  // namespace

// X(t) / c is noncentral chi-square, with c = sigma^2 (1 - exp(-theta t)) / (4 theta).
LawMaker cox_ingersoll_ross(double theta, double mean, double sigma) {
  const double rate = sigma * sigma;
  const auto split = [=](double s, double t, double x, double y) {
    const double c = -rate * std::expm1(-theta * (t - s)) / (4 * theta);
    return noncentral_split(4 * theta * mean / rate, x * std::exp(-theta * (t - s)) / c, y / c);
  };
  const auto moments = [=](double span, double x) {
    const double kept = std::exp(-theta * span);
    return Forecast{mean + (x - mean) * kept,
                    rate / theta * (1 - kept) * (x * kept + mean * (1 - kept) / 2)};
  };
  return maker_of<TransitionLaw>(
      Transitions{.split = split, .least = 0, .moments = moments, .forgetting = theta});
}

LawMaker bridge_maxima(double end) {
  const auto split = [end](double, double, double, double y) {
    return exponential_split(2 * y * (y - end));
  };
  return maker_of<TransitionLaw>(
      Transitions{.split = split, .least = std::max(end, 0.0), .leaps = false});
}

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
  return maker_of<TransitionLaw>(Transitions{.split = split, .atoms = true, .leaps = false});
}

}  // namespace assay::paths
