#include <algorithm>
#include <numeric>

#include "samplers/kernels/families.hpp"
#include "src/laws/targets/finite_space.hpp"

namespace assay::kernels {
namespace {

// A law of fewer coordinates than the state is drawn once for each.
Propose law_proposal(const Target& law) {
  return [law](Point from, std::span<double> to, Chance& chance) {
    double log_ratio = 0;
    for (std::size_t at = 0; at < to.size(); at += law.dimension) {
      const std::span<double> part = to.subspan(at, law.dimension);
      if (law.facts && law.facts->space && law.facts->space->size() <= 256) {
        const targets::FiniteSpace& space = *law.facts->space;
        std::ranges::copy(space.state(chance.pick(space.masses())), part.begin());
      } else {
        law.draw(part, chance.bits());
      }
      log_ratio += law.log_density(from.subspan(at, law.dimension)) - law.log_density(part);
    }
    return log_ratio;
  };
}

Propose uniform_proposal(const Target& target) {
  const auto space =
      target.facts->space ? target.facts->space : targets::FiniteSpace::of_box(target);
  require(space != nullptr, "independence without a proposal", "real numbers or few states",
          target);
  return [space](Point /*from*/, std::span<double> to, Chance& chance) {
    std::ranges::copy(space->state(chance.below(space->size())), to.begin());
    return 0.0;
  };
}

Propose student_proposal(const Target& target, double df, double scale) {
  const std::size_t size = target.dimension;
  const std::optional<Peak> peak = find_peak(target);
  const samplers::Matrix root = scale * (peak ? peak->root : samplers::Matrix::identity(size));
  const auto log_height = [df, size](Point z) {
    const double squares = std::inner_product(z.begin(), z.end(), z.begin(), 0.0);
    return std::isinf(df) ? -squares / 2
                          : -(df + static_cast<double>(size)) / 2 * std::log1p(squares / df);
  };
  return [=, centre = peak ? peak->mode : targets::some_state(target),
          whitening = samplers::inverse(root),
          z = State(size)](Point from, std::span<double> to, Chance& chance) mutable {
    std::ranges::transform(from, centre, to.begin(), std::minus());
    samplers::multiply(whitening, to, z);
    const double back = log_height(z);
    student_vector(z, df, chance.bits());
    samplers::multiply(root, z, to);
    std::ranges::transform(to, centre, to.begin(), std::plus());
    return back - log_height(z);
  };
}

}  // namespace

Recipe independence(spec::Spec& spec) {
  const std::string proposal = spec.text("proposal", "auto");
  if (proposal == "prior") {
    return [](const Target& target) {
      require(target.facts->prior != nullptr, "proposal=prior", "a proper prior", target);
      return Update{metropolis(target, law_proposal(*target.facts->prior))};
    };
  }
  if (proposal != "auto") {
    const Target law = targets::with_draws(make_target(proposal));
    if (!law.draw) {
      spec.refuse("the proposal must have exact draws");
    }
    return [law](const Target& target) {
      require(law.integer == target.integer, "this proposal",
              law.integer ? "integers" : "real numbers", target);
      require(law.dimension == 1 || law.dimension == target.dimension, "this proposal",
              "states of its own dimension", target);
      return Update{metropolis(target, law_proposal(law))};
    };
  }
  const bool tuned = spec.has("df") || spec.has("scale");
  const double df = spec.real("df", 4, 0.1, HUGE_VAL);
  const double scale = length_parameter(spec, "scale");
  return [=](const Target& target) {
    require(!tuned || !target.integer, "df or scale", "real numbers", target);
    return Update{metropolis(
        target, target.integer ? uniform_proposal(target) : student_proposal(target, df, scale))};
  };
}

}  // namespace assay::kernels
