// What the exact transition matrix proves. Nothing here is random, so a p-value is 1 or 0.
#include <fmt/format.h>

#include <cmath>
#include <numeric>

#include "src/stats/tails.hpp"
#include "src/support/text.hpp"
#include "tests_battery/mcmc/parts.hpp"
#include "tests_battery/mcmc/table.hpp"

namespace assay::mcmc {
namespace {

using kernels::Transition;
using kernels::Transitions;

// It lets probabilities pass that were typed to six digits.
constexpr double matrix_tolerance = 1e-4;

Outcome proven(const judge::Test& test, std::string statistic, double value, bool flawed,
               std::string finding) {
  return test.outcome(std::move(statistic), value, flawed ? stats::log_zero : 0,
                      std::move(finding));
}

Transitions reversed(const Transitions& rows) {
  Transitions columns(rows.size());
  for (std::size_t from = 0; from < rows.size(); ++from) {
    for (const Transition& step : rows[from]) {
      columns[step.to].push_back({from, step.probability});
    }
  }
  return columns;
}

std::vector<bool> reachable(const Transitions& rows, std::size_t start) {
  std::vector<bool> reached(rows.size());
  reached[start] = true;
  for (std::vector<std::size_t> open{start}; !open.empty();) {
    const std::size_t from = open.back();
    open.pop_back();
    for (const Transition& step : rows[from]) {
      if (!reached[step.to]) {
        reached[step.to] = true;
        open.push_back(step.to);
      }
    }
  }
  return reached;
}

Outcome communication(const Transitions& rows, const targets::FiniteSpace& space) {
  const std::vector<double>& masses = space.masses();
  const auto heaviest = static_cast<std::size_t>(std::ranges::max_element(masses) - masses.begin());
  const std::vector<bool> onward = reachable(rows, heaviest);
  const std::vector<bool> back = reachable(reversed(rows), heaviest);
  double apart = 0;
  std::size_t example = heaviest;
  for (std::size_t i = 0; i < rows.size(); ++i) {
    if (!onward[i] || !back[i]) {
      example = apart == 0 || masses[i] > masses[example] ? i : example;
      apart += masses[i];
    }
  }
  // Steps to states of negligible mass may have underflowed.
  const bool reducible = apart > 1e-12;
  return proven(
      movement_test, "exact communication", apart, reducible,
      reducible
          ? fmt::format("no sequence of steps leads from {} to {}; states with {:.3g}% of the mass "
                        "are cut off",
                        targets::describe_state(space.state(onward[example] ? example : heaviest)),
                        targets::describe_state(space.state(onward[example] ? heaviest : example)),
                        100 * apart)
          : fmt::format("all {} states lead to each other", grouped(rows.size())));
}

// Grassmann, Taksar and Heyman's elimination, which never subtracts. Empty unless the states are
// few and all lead to each other.
std::vector<double> stationary_vector(const Transitions& rows) {
  const std::size_t size = rows.size();
  if (size > 512) {
    return {};
  }
  std::vector<std::vector<double>> p(size, std::vector<double>(size));
  for (std::size_t from = 0; from < size; ++from) {
    for (const Transition& step : rows[from]) {
      p[from][step.to] = step.probability;
    }
  }
  for (std::size_t last = size - 1; last > 0; --last) {
    const Point row = Point(p[last]).first(last);
    const double leaving = std::accumulate(row.begin(), row.end(), 0.0);
    for (std::size_t i = 0; i < last; ++i) {
      p[i][last] /= leaving;
      for (std::size_t j = 0; p[i][last] > 0 && j < last; ++j) {
        p[i][j] += p[i][last] * row[j];
      }
    }
  }
  std::vector<double> vector(size);
  vector[0] = 1;
  for (std::size_t j = 1; j < size; ++j) {
    for (std::size_t i = 0; i < j; ++i) {
      vector[j] += vector[i] * p[i][j];
    }
    const double total = 1 + vector[j];
    if (!std::isfinite(total)) {
      return {};
    }
    for (std::size_t i = 0; i <= j; ++i) {
      vector[i] /= total;
    }
  }
  return vector;
}

std::vector<double> after_one_step(const Transitions& rows, const std::vector<double>& masses) {
  std::vector<double> next(rows.size());
  for (std::size_t from = 0; from < rows.size(); ++from) {
    for (const Transition& step : rows[from]) {
      next[step.to] += masses[from] * step.probability;
    }
  }
  return next;
}

Outcome distance_from_target(const targets::FiniteSpace& space, const std::vector<double>& law,
                             std::string statistic, std::string_view what) {
  const std::vector<double>& masses = space.masses();
  double distance = 0;
  std::size_t worst = 0;
  for (std::size_t i = 0; i < law.size(); ++i) {
    distance += std::abs(law[i] - masses[i]) / 2;
    worst = std::abs(law[i] - masses[i]) > std::abs(law[worst] - masses[worst]) ? i : worst;
  }
  Outcome outcome = proven(
      stationary_test, std::move(statistic), distance, distance > matrix_tolerance,
      fmt::format("{} is {:.2g} from the target in total variation; at {} it has {:.6g}, against "
                  "{:.6g}",
                  what, distance, targets::describe_state(space.state(worst)), law[worst],
                  masses[worst]));
  outcome.sensitivity = fmt::format("a total variation of {:g}", matrix_tolerance);
  return outcome;
}

Outcome exact_balance(const Transitions& rows, const targets::FiniteSpace& space) {
  double total = 0;
  double imbalance = 0;
  double largest = 0;
  std::array<std::size_t, 2> worst{};
  std::array<double, 2> worst_flows{};
  for (std::size_t from = 0; from < rows.size(); ++from) {
    for (const auto& [to, probability] : rows[from]) {
      const auto back = std::ranges::lower_bound(rows[to], from, {}, &Transition::to);
      const std::array flows{
          space.masses()[from] * probability,
          back != rows[to].end() && back->to == from ? space.masses()[to] * back->probability : 0};
      const double excess = std::max(0.0, flows[0] - flows[1]);
      total += from != to ? flows[0] : 0;
      imbalance += excess;
      if (excess > largest) {
        largest = excess;
        worst = {from, to};
        worst_flows = flows;
      }
    }
  }
  const double share = total > 0 ? imbalance / total : 0;
  return proven(detailed_balance_test, "exact flows", share, share > matrix_tolerance,
                share > matrix_tolerance
                    ? fmt::format("the flow from {} to {} is {:.6g}, and the flow back {:.6g}",
                                  targets::describe_state(space.state(worst[0])),
                                  targets::describe_state(space.state(worst[1])), worst_flows[0],
                                  worst_flows[1])
                    : fmt::format("a share of {:.2g} of all flow is unbalanced", share));
}

class MatrixPart : public judge::Trial {
 public:
  MatrixPart(const Transitions& rows, const targets::FiniteSpace& space, bool reversible)
      : outcomes_{communication(rows, space),
                  distance_from_target(space, after_one_step(rows, space.masses()), "exact step",
                                       "the law after one step")} {
    if (outcomes_[0].value == 0) {
      if (const std::vector<double> vector = stationary_vector(rows); !vector.empty()) {
        outcomes_.push_back(
            distance_from_target(space, vector, "exact vector", "the stationary vector"));
      }
    }
    if (reversible) {
      outcomes_.push_back(exact_balance(rows, space));
    }
    for (std::size_t from = 0; from < rows.size(); ++from) {
      for (const Transition& step : rows[from]) {
        moving_ += step.to != from ? space.masses()[from] * step.probability : 0;
      }
    }
  }

  std::uint64_t advance(std::uint64_t count) override { return count; }
  std::vector<Outcome> look(double /*sigmas*/) override { return outcomes_; }

  void describe(Result& result) override {
    const auto rate = std::ranges::find(result.figures, "acceptance rate", &Figure::name);
    if (rate != result.figures.end()) {
      rate->expected = moving_;
    }
  }

 private:
  std::vector<Outcome> outcomes_;
  double moving_ = 0;
};

}  // namespace

bool is_irreducible(const Transitions& rows, const targets::FiniteSpace& space) {
  return communication(rows, space).log10_p == 0;
}

Part matrix_part(const kernels::Transitions& rows, const targets::FiniteSpace& space,
                 const Context& context) {
  return std::make_unique<MatrixPart>(rows, space, context.settings.reversible);
}

}  // namespace assay::mcmc
