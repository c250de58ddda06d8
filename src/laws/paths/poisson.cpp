// Poisson processes on the line: events through the integral of their rate, counts, and jumps.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "src/laws/paths/clock.hpp"
#include "src/laws/paths/counts.hpp"
#include "src/stats/discrete.hpp"

namespace assay::paths {
namespace {

// The integral of a rate from the first time asked for. It is kept at knots, so that a long wait
// cannot hide a narrow peak from the quadrature.
class Exposure {
 public:
  explicit Exposure(double steady) : steady_(steady) {}
  explicit Exposure(std::function<double(double)> rate) : rate_(std::move(rate)) {}

  [[nodiscard]] bool steady() const { return !rate_; }

  // The first call sets the spacing of the knots.
  void cover(double from, double to, std::size_t events) {
    if (knots_.empty() && to > from) {
      spacing_ = (to - from) / static_cast<double>(std::max<std::size_t>(1024, events));
      knots_ = {from};
      sums_ = {0};
    }
  }

  double until(double t) {
    if (steady()) {
      return steady_ * t;
    }
    cover(t, t + 1, 0);
    while (knots_.back() + spacing_ <= t) {
      const double from = knots_.back();
      spacing_ = std::max({spacing_, (from - knots_[0]) / 0x1p18, std::abs(from) * 1e-12});
      knots_.push_back(from + spacing_);
      sums_.push_back(sums_.back() + integral(rate_, from, knots_.back(), 16));
    }
    const auto after = std::ranges::upper_bound(knots_, t) - knots_.begin();
    const auto knot = static_cast<std::size_t>(std::max<std::ptrdiff_t>(after, 1) - 1);
    return sums_[knot] + integral(rate_, knots_[knot], t, 12);
  }

  [[nodiscard]] double around(double t, double width) const {
    return steady() ? steady_ * width : integral(rate_, t - width / 2, t + width / 2, 4);
  }

  [[nodiscard]] double rate(double t) const { return steady() ? steady_ : rate_(t); }

 private:
  double steady_ = 0;
  std::function<double(double)> rate_;
  double spacing_ = 0;
  std::vector<double> knots_;
  std::vector<double> sums_;
};

class PoissonLaw final : public PathLaw {
 public:
  PoissonLaw(std::uint64_t key, Exposure exposure, std::optional<laws::Law> jump)
      : PathLaw(key), exposure_(std::move(exposure)), jump_(std::move(jump)) {
    if (jump_ && !jump_->discrete()) {
      jump_spread_ = laws::quantile(*jump_, 0.75) - laws::quantile(*jump_, 0.25);
    }
  }

  void read(const Piece& piece, Evidence& evidence) override {
    if (piece.path.form == Path::Form::snapshots) {
      read_counts(piece, evidence);
    } else {
      read_events(piece, evidence);
    }
  }

  bool take_leaps() override { return !jump_; }

  std::vector<Tally> tallies() override {
    std::vector<Tally> all{total_};
    all.insert(all.end(), stretches_.begin(), stretches_.end());
    return all;
  }

  // Seen backwards from a fixed time the events are Poisson too, so the last wait is exponential.
  [[nodiscard]] std::optional<OpenWait> open_wait() const override { return clock_.open_wait(1); }

  double chance(const Piece& piece, std::size_t k, std::size_t /*coordinate*/,
                double cell) override {
    const Path& path = piece.path;
    if (k == 0 && path.form != Path::Form::events) {
      return 1;
    }
    if (path.form != Path::Form::snapshots) {
      return std::isfinite(cell) ? exposure_.around(path.times[k], cell) : 1;
    }
    const double mean = sums_[k] - sums_[k - 1];
    return mean > 0
               ? std::exp(stats::poisson_tails(mean, path.values[k] - path.values[k - 1]).log_at)
               : 1;
  }

  // The k-th cumulant is the exposure times the k-th moment of a jump.
  std::optional<Forecast> forecast(const Origin& origin, double t) override {
    const double mean = exposure_.until(t) - exposure_.until(origin.time);
    const double start = origin.state[0];
    if (jump_) {
      if (!jump_->mean || !jump_->variance) {
        return {};
      }
      const double first = *jump_->mean;
      return Forecast{start + mean * first, mean * (*jump_->variance + first * first)};
    }
    std::pair band(start, start);
    if (mean > 1e-9) {
      const laws::Law count = laws::make_law(fmt::format("poisson(mean={})", mean));
      band = {start + laws::quantile(count, 0.025), start + laws::quantile(count, 0.975)};
    }
    return Forecast{start + mean, mean, band};
  }

  std::optional<double> covariance(const Origin& origin, double s, double /*t*/) override {
    const auto early = forecast(origin, s);
    return early ? std::optional(early->variance) : std::nullopt;
  }

 private:
  void read_counts(const Piece& piece, Evidence& evidence) {
    const Path& path = piece.path;
    exposure_.cover(path.times[0], path.times.back(), path.times.size());
    if (path.times != grid_) {
      grid_ = sums_ = path.times;
      for (double& sum : sums_) {
        sum = exposure_.until(sum);
      }
    }
    for (std::size_t k = 1; k < path.times.size(); ++k) {
      const double count = path.values[k] - path.values[k - 1];
      const double mean = std::max(sums_[k] - sums_[k - 1], 0.0);
      if (path.times[k] == path.times[k - 1]) {
        continue;
      }
      if (count < 0 || count >= 0x1p53 || count != std::floor(count) || (mean == 0 && count > 0)) {
        evidence.rule_out([&] {
          return fmt::format("a running total that goes from {} to {} at time {:.6g}",
                             path.values[k - 1], path.values[k], path.times[k]);
        });
        continue;
      }
      evidence.innovations.push_back({Stream::steps, 0, poisson_uniform(mean, count, dilution()),
                                      path.values[k - 1], path.times[k]});
      total_.count += count;
      total_.expected += mean;
    }
  }

  void read_events(const Piece& piece, Evidence& evidence) {
    const Path& path = piece.path;
    const bool jumps = path.form == Path::Form::jumps;
    const std::optional<double> opening = jumps ? path.times[0] : piece.opening;
    if (piece.first) {
      now_ = opening.value_or(-laws::infinity);
    }
    const std::vector<double> times = unrounded_times(piece, jumps ? 1 : 0, now_, dilution());
    std::size_t next = 0;
    if (piece.first && !opening) {
      if (times.empty()) {
        return;
      }
      now_ = times[next++];
    }
    const double begin = now_;
    const double end = path.horizon.value_or(times.empty() ? now_ : times.back());
    exposure_.cover(begin, end, times.size());
    const double at_begin = exposure_.until(begin);
    double reached = at_begin;
    for (; next < times.size(); ++next) {
      const double t = times[next];
      const double sum = exposure_.until(t);
      const double bias = rounding_bias(piece, t, evidence);
      // A difference of sums would be rounded once more, on another grid than that of the times.
      const double rate = exposure_.steady() ? exposure_.rate(t) : (sum - at_begin) / (t - begin);
      clock_.run(exposure_.steady() ? rate * (t - now_) : std::max(sum - reached, 0.0),
                 static_cast<double>(next), now_, last_bias_);
      clock_.ring(rate, t, dilution(), evidence);
      if (jumps) {
        read_jump(piece, next + 1, evidence);
      }
      total_.count += 1;
      last_bias_ = bias;
      reached = sum;
      now_ = t;
    }
    if (piece.last && path.horizon) {
      const double sum = exposure_.until(end);
      clock_.run(std::max(sum - reached, 0.0), static_cast<double>(next), now_);
      clock_.cut(times.empty() ? 0 : exposure_.rate(now_) * piece.times.step(now_));
      reached = sum;
      if (piece.first && opening) {
        read_window(times, begin, end, sum - at_begin, evidence);
      }
    }
    total_.expected += reached - at_begin;
  }

  // A varying rate is not flat within a cell. An event where it is zero is ruled out.
  double rounding_bias(const Piece& piece, double t, Evidence& evidence) {
    if (exposure_.steady()) {
      return 0;
    }
    const double step = piece.times.step(t);
    const double here = exposure_.rate(t);
    if (here > 0 && !piece.times.rounded()) {
      return 0;
    }
    // A simulator that tabulates the rate may overstep the edge of its support by a little.
    const double reach = here > 0 ? step : std::max(2 * step, 1e-4 * std::abs(t));
    const double later = exposure_.rate(t + reach);
    if (here == 0 && later == 0 && exposure_.rate(std::max(t - reach, now_)) == 0) {
      evidence.rule_out(
          [&] { return fmt::format("an event at time {:.6g}, where the rate is 0", t); });
    }
    return std::abs(later - here) * step * std::min(1.0, (later + here) * step);
  }

  // The count of a whole window, and its share in each sixteenth of the first window seen.
  void read_window(const std::vector<double>& times, double begin, double end, double mean,
                   Evidence& evidence) {
    const auto count = static_cast<double>(times.size());
    if (mean > 0) {
      evidence.innovations.push_back({Stream::counts, 0, poisson_uniform(mean, count, dilution())});
    }
    constexpr int parts = 16;
    if (edges_.empty()) {
      for (int part = 0; part <= parts; ++part) {
        edges_.push_back(part == parts ? end : begin + (end - begin) * part / parts);
        edge_sums_.push_back(exposure_.until(edges_.back()));
      }
      for (std::size_t i = 0; i < parts; ++i) {
        stretches_.push_back(
            {.name = fmt::format("events from time {:.4g} to {:.4g}", edges_[i], edges_[i + 1])});
      }
    }
    if (begin != edges_.front() || end != edges_.back()) {
      return;
    }
    auto from = times.begin();
    for (std::size_t i = 0; i < parts; ++i) {
      const auto to = std::upper_bound(from, times.end(), edges_[i + 1]);
      stretches_[i].count += static_cast<double>(to - from);
      stretches_[i].expected += edge_sums_[i + 1] - edge_sums_[i];
      stretches_[i].slack += exposure_.steady() ? 0 : 1e-4 * mean / parts;
      from = to;
    }
  }

  // A jump is the difference of two rounded sums.
  void read_jump(const Piece& piece, std::size_t k, Evidence& evidence) {
    if (!jump_) {
      return;
    }
    const laws::Law& law = *jump_;
    const double before = piece.path.values[k - 1];
    const double size = piece.path.values[k] - before;
    double reach = 0.25;
    double bias = 0;
    if (!law.discrete()) {
      const double step = piece.values.step(std::abs(before) + 4 * jump_spread_);
      reach = (piece.values.step(before) + piece.values.step(piece.path.values[k])) / 2;
      bias = step / jump_spread_ +
             (std::isfinite(law.low) ? law.split(law.low + 2 * step).lower : 0) +
             (std::isfinite(law.high) ? law.split(law.high - 2 * step).upper : 0);
    }
    if (!std::isfinite(size) || size + 2 * reach < law.low || size - 2 * reach > law.high ||
        (law.discrete() && size != std::floor(size))) {
      evidence.rule_out(
          [&] { return fmt::format("a jump of {} at time {:.6g}", size, piece.path.times[k]); });
      return;
    }
    const laws::Split u = dilution().between(law.split(size - reach), law.split(size + reach));
    evidence.innovations.push_back(
        {Stream::jumps, 0, dilution().uniform(u, bias), before, piece.path.times[k - 1]});
  }

  Exposure exposure_;
  std::optional<laws::Law> jump_;
  double jump_spread_ = 1;
  Clock clock_;
  double now_ = 0;
  double last_bias_ = 0;
  Tally total_{.name = "events"};
  std::vector<Tally> stretches_;
  std::vector<double> edges_;
  std::vector<double> edge_sums_;
  std::vector<double> grid_;
  std::vector<double> sums_;
};

}  // namespace

LawMaker steady_poisson(double rate) { return maker_of<PoissonLaw>(Exposure(rate), std::nullopt); }

LawMaker varying_poisson(const processes::Poisson& model) {
  return maker_of<PoissonLaw>(Exposure(model.rate), std::nullopt);
}

LawMaker compound_poisson(double rate, const laws::Law& jump) {
  return maker_of<PoissonLaw>(Exposure(rate), jump);
}

}  // namespace assay::paths
