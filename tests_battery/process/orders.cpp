// If a scheme's error is C h^p, the change from one step size to its half is too. So orders need no
// exact solution. Euler's scheme, written here, shows whether the limit is the right one, and
// whether the steps are small enough for an order to show at all.
#include "tests_battery/process/orders.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "assay/samplers/variates.hpp"
#include "src/stats/continuous.hpp"
#include "tests_battery/process/step_errors.hpp"
#include "tests_battery/process/table.hpp"

namespace assay::process {

const judge::Test convergence_test{
    "convergence", "The scheme does not converge to this SDE.",
    "On the same Brownian paths, the distance from Euler's scheme, the mean difference from it, "
    "and that difference's covariance with the noise must shrink with the step, at an order of at "
    "least 0.2. Asymptotic."};

const judge::Test strong_order_test{
    "strong_order", "Single paths converge more slowly than claimed.",
    "The mean change in the end of a path when the step is halved must shrink at the claimed "
    "order, less 0.2. Asymptotic, in the paths and in the step."};

const judge::Test weak_order_test{
    "weak_order", "Moments converge more slowly than claimed.",
    "The change in the first two moments at the end when the step is halved must shrink at the "
    "claimed order, less 0.35. Asymptotic, in the paths and in the step."};

namespace {

using processes::State;

// An order may fall short by this much, since the steps are not infinitely small.
constexpr double strong_margin = 0.2;
constexpr double weak_margin = 0.35;

// Changes below this share of the solution's size are rounding, in floats too. Beyond 16 steps it
// grows with the root of their number.
constexpr double negligible = 2e-6;

double distance(const State& a, const State& b) {
  double sum = 0;
  for (std::size_t i = 0; i < a.size(); ++i) {
    sum += std::abs(a[i] - b[i]);
  }
  return sum;
}

class OrderTrial final : public judge::Trial {
 public:
  OrderTrial(processes::Scheme scheme, processes::Sde sde, const SchemeClaim& claim,
             Generator generator)
      : scheme_(std::move(scheme)),
        sde_(std::move(sde)),
        claim_(claim),
        generator_(std::move(generator)),
        weak_(2 * sde_.start.size()) {}

  std::uint64_t advance(std::uint64_t count) override {
    for (std::uint64_t path = 0; path < count; ++path) {
      add_path();
    }
    return count;
  }

  std::vector<Outcome> look(double /*sigmas*/) override {
    std::vector<Outcome> outcomes;
    if (!unsettled().empty()) {
      return outcomes;
    }
    outcomes.push_back(convergence_test.outcome(
        "finite", static_cast<double>(lost_), lost_ > 0 ? stats::log_zero : 0,
        fmt::format("{} paths left the finite numbers at the finest step", lost_)));
    if (size_.count < 2) {
      return outcomes;
    }
    const auto add = [&](const judge::Test& test, std::string statistic, double z,
                         std::string finding, std::string sensitivity) {
      outcomes.push_back(test.outcome(std::move(statistic), z, stats::normal_tails(z).log_upper,
                                      std::move(finding)));
      outcomes.back().asymptotic = true;
      outcomes.back().sensitivity = std::move(sensitivity);
    };
    add(convergence_test, "distance from Euler's", apart_.paired_excess(strong_margin, floor()),
        fmt::format("the mean distance from Euler's scheme goes from {:.3g} to {:.3g} as the step "
                    "falls 16-fold",
                    apart_[0].value(), apart_.back().value()),
        fmt::format("a limit that is off by {:.2g}", 4 * euler_.back().value()));
    // Euler's own distance from the truth has order 1/2 but no more, while its bias has order 1.
    for (std::size_t i = 0; i < bias_.size(); ++i) {
      add(convergence_test, fmt::format("bias of x{} from Euler's", i + 1),
          bias_[i].paired_excess(strong_margin, floor()),
          fmt::format("the mean of x{} differs from that of Euler's scheme by {:.3g}, and by "
                      "{:.3g} at a sixteenth of the step",
                      i + 1, bias_[i][0].value(), bias_[i].back().value()),
          "");
    }
    // A wrong noise term may leave the mean alone, and be small beside Euler's own error.
    for (std::size_t k = 0; k < response_.size(); ++k) {
      const std::size_t i = k / watched_noises() + 1;
      const std::size_t noise = k % watched_noises() + 1;
      add(convergence_test, fmt::format("response of x{} to noise {}, beside Euler's", i, noise),
          response_[k].paired_excess(strong_margin, floor()),
          fmt::format("the covariance of x{} with noise {}, damped on large paths, differs from "
                      "that of Euler's scheme by {:.3g}, and by {:.3g} at a sixteenth of the step",
                      i, noise, response_[k][0].value(), response_[k].back().value()),
          "");
    }
    add(strong_order_test, "shortfall",
        strong_.excess(claim_.strong_order - strong_margin, floor()),
        order_words(strong_, claim_.strong_order),
        fmt::format("an order below {:.2g}", claim_.strong_order - strong_margin));
    for (std::size_t i = 0; i < weak_.size(); ++i) {
      add(weak_order_test, moment_name(i),
          weak_[i].excess(claim_.weak_order - weak_margin, floor(i % 2 == 1)),
          order_words(weak_[i], claim_.weak_order),
          fmt::format("an order below {:.2g}, where the bias at the finest step exceeds {:.2g}",
                      claim_.weak_order - weak_margin, 20 * weak_[i].back().error()));
    }
    return outcomes;
  }

  [[nodiscard]] std::string undecided() const override { return unsettled(); }

  void describe(Result& result) override {
    if (size_.count < 2) {
      return;
    }
    Plot plot{"Error against step",
              "How much the end of a path changes when the step is halved. Each slope is an order.",
              {"step", true},
              {"change", true}};
    const auto show = [&](const StepErrors& errors, std::string name, double claimed) {
      Series series{name, Series::Shape::line};
      for (std::size_t level = 0; level < halvings; ++level) {
        if (errors[level].size() > 2 * errors[level].error()) {
          series.x.push_back(step_at(level));
          series.y.push_back(errors[level].size());
        }
      }
      plot.series.push_back(std::move(series));
      if (auto figure = errors.slope(floor())) {
        figure->name = std::move(name);
        figure->expected = claimed;
        result.figures.push_back(*figure);
      } else {
        result.notes.push_back(
            fmt::format("The {} was not measured: the error is too small to see.", name));
      }
    };
    show(strong_, "strong order", claim_.strong_order);
    for (std::size_t i = 0; i < std::min<std::size_t>(weak_.size(), 4); ++i) {
      show(weak_[i], "weak order in " + moment_name(i), claim_.weak_order);
    }
    result.plots.push_back(std::move(plot));
    if (std::ranges::any_of(result.results, [](const Outcome& one) {
          return one.verdict == Verdict::fail && one.statistic.ends_with("Euler's");
        })) {
      result.likely_cause =
          "The scheme converges to another equation: check its drift and its noise term. If it "
          "takes the noise's coefficient at a later point than the start of the step, it solves "
          "Stratonovich's form, not Ito's.";
    }
  }

 private:
  [[nodiscard]] double step_at(std::size_t level) const {
    return claim_.horizon / static_cast<double>(claim_.steps << level);
  }

  [[nodiscard]] std::size_t watched_noises() const { return std::min<std::size_t>(sde_.noises, 8); }

  [[nodiscard]] double floor(bool squared = false) const {
    const double growth = std::sqrt(std::max(1.0, static_cast<double>(claim_.steps) / 16));
    return negligible * growth * (squared ? 2 * size_.squares / size_.count : size_.value());
  }

  static std::string moment_name(std::size_t i) {
    return fmt::format("E x{}{}", i / 2 + 1, i % 2 == 1 ? "^2" : "");
  }

  [[nodiscard]] std::string order_words(const StepErrors& errors, double claimed) const {
    const auto figure = errors.slope(floor());
    return figure ? fmt::format("the order is {:.2f}, where {} is claimed", figure->value, claimed)
                  : "the error is too small to give an order";
  }

  [[nodiscard]] std::string unsettled() const {
    const bool converging =
        lost_ > 0 || (size_.count >= 2 && (euler_.back().value() <= floor() ||
                                           (euler_.back().value() < 0.35 * euler_[0].value() &&
                                            euler_.back().value() < 0.2 * size_.value())));
    return converging && euler_lost_ == 0
               ? ""
               : "Euler's scheme has not begun to converge at these steps, so no order can be "
                 "judged; take more steps, or a shorter horizon.";
  }

  void euler_step(double t, double h, std::span<const double> dw, State& x) {
    sde_.drift(t, x, drift_);
    sde_.diffusion(t, x, diffusion_);
    for (std::size_t k = 0; k < diffusion_.size(); ++k) {
      x[k / dw.size()] += diffusion_[k] * dw[k % dw.size()];
    }
    for (std::size_t i = 0; i < x.size(); ++i) {
      x[i] += drift_[i] * h;
    }
  }

  void add_path() {
    const std::size_t m = sde_.noises;
    std::vector<double> dw((claim_.steps << halvings) * m);
    const double sd = std::sqrt(step_at(halvings));
    State noise(m);
    for (std::size_t k = 0; k < dw.size(); ++k) {
      dw[k] = sd * standard_normal(generator_);
      noise[k % m] += dw[k] / std::sqrt(claim_.horizon);
    }
    std::array<State, levels> own;
    std::array<State, levels> euler;
    for (std::size_t level = levels; level-- > 0;) {
      own[level] = euler[level] = sde_.start;
      const double h = step_at(level);
      const std::size_t steps = claim_.steps << level;
      for (std::size_t k = 0; k < steps; ++k) {
        const auto increments = std::span<const double>(dw).subspan(k * m, m);
        scheme_(static_cast<double>(k) * h, h, increments, own[level]);
        euler_step(static_cast<double>(k) * h, h, increments, euler[level]);
      }
      for (std::size_t k = 0; k < steps / 2 * m; ++k) {
        dw[k] = dw[k + k / m * m] + dw[k + k / m * m + m];
      }
    }
    tally(own, euler, noise);
  }

  void tally(const std::array<State, levels>& own, const std::array<State, levels>& euler,
             const State& noise) {
    const auto finite = [&](const State& x) { return distance(x, sde_.start) < 1e70; };
    if (!std::ranges::all_of(euler, finite) || !std::ranges::all_of(own, finite)) {
      ++(finite(euler.back()) && !finite(own.back()) ? lost_ : euler_lost_);
      return;
    }
    const double size = distance(euler.back(), State(sde_.start.size()));
    size_.add(size);
    // Any bounded weight keeps the limit at 0, and this one tames a heavy tail.
    const double weight = size > size_.value() ? size_.value() / size : 1;
    strong_.add([&](std::size_t level) { return distance(own[level], own[level + 1]); });
    euler_.add([&](std::size_t level) { return distance(euler[level], euler[level + 1]); });
    apart_.add([&](std::size_t level) { return distance(own[level + 1], euler[level + 1]); });
    for (std::size_t i = 0; i < sde_.start.size(); ++i) {
      const auto from_euler = [&](std::size_t level) {
        return own[level + 1][i] - euler[level + 1][i];
      };
      bias_[i].add(from_euler);
      for (std::size_t j = 0; j < watched_noises(); ++j) {
        response_[i * watched_noises() + j].add(
            [&](std::size_t level) { return from_euler(level) * noise[j] * weight; });
      }
      weak_[2 * i].add([&](std::size_t level) { return own[level][i] - own[level + 1][i]; });
      weak_[2 * i + 1].add([&](std::size_t level) {
        return own[level][i] * own[level][i] - own[level + 1][i] * own[level + 1][i];
      });
    }
  }

  processes::Scheme scheme_;
  processes::Sde sde_;
  SchemeClaim claim_;
  Generator generator_;
  State drift_ = State(sde_.start.size());
  State diffusion_ = State(sde_.start.size() * sde_.noises);
  Mean size_;
  StepErrors strong_;
  StepErrors euler_;
  StepErrors apart_;
  std::vector<StepErrors> bias_ = std::vector<StepErrors>(sde_.start.size());
  // The same difference, times the sum of each noise.
  std::vector<StepErrors> response_ = std::vector<StepErrors>(sde_.start.size() * watched_noises());
  // The first and second moment of each coordinate.
  std::vector<StepErrors> weak_;
  std::uint64_t lost_ = 0;
  std::uint64_t euler_lost_ = 0;
};

}  // namespace

std::unique_ptr<judge::Trial> order_trial(processes::Scheme scheme, processes::Sde sde,
                                          const SchemeClaim& claim, Generator generator) {
  return std::make_unique<OrderTrial>(std::move(scheme), std::move(sde), claim,
                                      std::move(generator));
}

}  // namespace assay::process
