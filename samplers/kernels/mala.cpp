#include "samplers/kernels/families.hpp"

namespace assay::kernels {

// log q(x -> y) = -|y - x - h grad log f(x)|^2 / (4h).
Recipe mala(spec::Spec& spec) {
  const double h = length_parameter(spec, "step", 0.5);
  const bool adjusted = spec.choice("adjusted", {"true", "false"}) == "true";
  return [=](const Target& target) -> Update {
    require(!target.integer, "mala", "real numbers", target);
    const auto diffuse = [h, gradient = gradient_of(target), slope = State(target.dimension)](
                             std::span<double> state, Chance& chance) mutable {
      gradient(state, slope);
      double log_forward = 0;
      for (std::size_t i = 0; i < state.size(); ++i) {
        const double z = standard_normal(chance.bits());
        state[i] += h * slope[i] + std::sqrt(2 * h) * z;
        log_forward -= z * z / 2;
      }
      return log_forward;
    };
    if (!adjusted) {
      return {diffuse, false};
    }
    return {metropolis(target, [h, forward = diffuse, gradient = gradient_of(target),
                                log_density = target.gradient ? target.log_density : nullptr,
                                slope = State(target.dimension)](Point from, std::span<double> to,
                                                                 Chance& chance) mutable {
      double log_ratio = -forward(to, chance);
      if (log_density && log_density(to) == -HUGE_VAL) {
        return -HUGE_VAL;  // A target's own gradient is not called outside its support.
      }
      gradient(to, slope);
      for (std::size_t i = 0; i < to.size(); ++i) {
        const double miss = from[i] - to[i] - h * slope[i];
        log_ratio -= miss * miss / (4 * h);
      }
      return log_ratio;
    })};
  };
}

}  // namespace assay::kernels
