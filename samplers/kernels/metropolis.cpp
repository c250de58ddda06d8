// The Metropolis-Hastings step, and the proposals that need the Hastings ratio.
#include <algorithm>

#include "samplers/kernels/families.hpp"
#include "samplers/kernels/matrices.hpp"

namespace assay::kernels {
namespace {

Propose lognormal_proposal(double step) {
  return [step](Point /*from*/, std::span<double> to, Chance& chance) {
    double log_ratio = 0;
    for (double& value : to) {
      const double change = step * standard_normal(chance.bits());
      value *= std::exp(change);
      log_ratio += change;
    }
    return log_ratio;
  };
}

Propose drifting_proposal(double step, double drift) {
  return [=](Point /*from*/, std::span<double> to, Chance& chance) {
    double log_ratio = 0;
    for (double& value : to) {
      const double change = drift + step * standard_normal(chance.bits());
      value += change;
      log_ratio -= 2 * (drift / step) * (change / step);
    }
    return log_ratio;
  };
}

Propose neighbour_proposal(const Target& target, std::optional<double> up) {
  if (!up) {
    return
        [move = neighbour_step(target, 1)](Point /*from*/, std::span<double> to, Chance& chance) {
          move(to, chance);
          return 0.0;
        };
  }
  return [rise = *up](Point /*from*/, std::span<double> to, Chance& chance) {
    double& value = to[chance.below(to.size())];
    const double sign = chance.with(rise) ? 1 : -1;
    value += sign;
    return sign * std::log((1 - rise) / rise);
  };
}

// Only on a cycle of two can a step be undone.
Propose cycle_proposal(Support side) {
  return [side](Point /*from*/, std::span<double> to, Chance& /*chance*/) {
    to[0] = to[0] < side.high ? to[0] + 1 : side.low;
    return side.high - side.low < 2 ? 0 : -HUGE_VAL;
  };
}

Recipe matrix_proposal(const std::shared_ptr<const Rows>& rows) {
  return [rows](const Target& target) {
    const auto space = states_for(*rows, "this proposal", target);
    return Update{
        metropolis(target, [rows, space](Point from, std::span<double> to, Chance& chance) {
          const std::size_t i = row_of(*space, from);
          const std::size_t j = chance.pick((*rows)[i]);
          std::ranges::copy(space->state(j), to.begin());
          return std::log((*rows)[j][i] / (*rows)[i][j]);
        })};
  };
}

struct ProposalChoice {
  std::string name;
  std::optional<double> step{};
  std::optional<double> drift{};
  std::optional<double> up{};

  [[nodiscard]] Propose fit(const Target& target) const {
    const bool positive =
        std::ranges::all_of(target.support, [](const Support& side) { return side.low >= 0; });
    const std::string_view usual = positive && !drift ? "lognormal" : "normal";
    const std::string_view kind = name != "auto" ? name : target.integer ? "neighbour" : usual;
    if (kind == "lognormal" || kind == "normal") {
      require(!target.integer, "this proposal", "real numbers", target);
      require(!up, "up", "integers", target);
      return kind == "normal" ? drifting_proposal(step.value_or(1), drift.value_or(0))
                              : lognormal_proposal(step.value_or(1));
    }
    require(target.integer, "this proposal", "integers", target);
    require(!step && !drift, "step or drift", "real numbers", target);
    if (kind == "neighbour") {
      return neighbour_proposal(target, up);
    }
    require(target.dimension == 1 && std::isfinite(target.support[0].high - target.support[0].low),
            "a cycle", "one bounded coordinate", target);
    return cycle_proposal(target.support[0]);
  }
};

}  // namespace

Move metropolis(const Target& target, Propose propose) {
  return [log_density = target.log_density, propose = std::move(propose),
          candidate = State(target.dimension)](std::span<double> state, Chance& chance) mutable {
    std::ranges::copy(state, candidate.begin());
    const double hastings = propose(state, candidate, chance);
    const double proposed = log_density(candidate);
    if (proposed > -HUGE_VAL && chance.accept(proposed - log_density(state) + hastings)) {
      std::ranges::copy(candidate, state.begin());
    }
  };
}

Recipe metropolis_hastings(spec::Spec& spec) {
  if (spec::Spec peek = spec; peek.text("proposal", "auto").starts_with('[')) {
    return matrix_proposal(std::make_shared<const Rows>(stochastic_parameter(spec, "proposal")));
  }
  ProposalChoice choice{
      spec.choice("proposal", {"auto", "lognormal", "normal", "neighbour", "cycle"})};
  const bool open = choice.name == "auto";
  if (spec.has("step")) {
    choice.step = length_parameter(spec, "step");
  }
  if (spec.has("drift") && (open || choice.name == "normal")) {
    choice.drift = spec.real("drift", 0, -1e100, 1e100);
  }
  if (spec.has("up") && (open || choice.name == "neighbour")) {
    choice.up = spec.real("up", 0.5, 0, 1);
  }
  return [choice](const Target& target) { return Update{metropolis(target, choice.fit(target))}; };
}

}  // namespace assay::kernels
