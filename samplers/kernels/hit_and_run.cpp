#include <algorithm>
#include <numbers>
#include <numeric>

#include "samplers/kernels/families.hpp"

namespace assay::kernels {
namespace {

double dot(Point a, Point b) { return std::inner_product(a.begin(), a.end(), b.begin(), 0.0); }

void random_direction(std::span<double> direction, RandomBits& bits) {
  student_vector(direction, HUGE_VAL, bits);
  const double length = std::sqrt(dot(direction, direction));
  for (double& value : direction) {
    value /= length;
  }
}

// log P(Z > z). Where erfc would underflow, Mills's series is good to 1e-10.
double log_mass_beyond(double z) {
  if (z < 35) {
    return std::log(std::erfc(z / std::numbers::sqrt2) / 2);
  }
  const double s = 1 / (z * z);
  return -z * z / 2 - std::log(z * std::sqrt(2 * std::numbers::pi)) +
         std::log1p(-s * (1 - 3 * s * (1 - 5 * s)));
}

double normal_beyond(double start, RandomBits& bits) {
  if (start > 0.5) {
    return detail::normal_tail(bits, start);
  }
  for (int trial = 0; trial < detail::most_trials; ++trial) {
    if (const double z = standard_normal(bits); z > start) {
      return z;
    }
  }
  detail::give_up("the truncated normal sampler");
}

double normal_outside(double low, double high, RandomBits& bits) {
  const double upper_share = 1 / (1 + std::exp(log_mass_beyond(-low) - log_mass_beyond(high)));
  return bits.uniform() < upper_share ? normal_beyond(high, bits) : -normal_beyond(-low, bits);
}

}  // namespace

// Along a unit vector d, with precision Q, the step has variance v = 1 / d'Qd and mean
// -v d'Q(x - mean).
LineDraw normal_line(const targets::NormalForm& form) {
  return [precision = samplers::inverse(samplers::Matrix(form.covariance)), mean = form.mean,
          radius = form.radius, bent = State(form.mean.size())](
             std::span<double> state, Point direction, RandomBits& bits) mutable {
    samplers::multiply(precision, direction, bent);
    const double variance = 1 / dot(direction, bent);
    const double sd = std::sqrt(variance);
    double centre = 0;
    for (std::size_t i = 0; i < state.size(); ++i) {
      centre -= variance * bent[i] * (state[i] - mean[i]);
    }
    // The line meets the ball at nearest ± sqrt(chord).
    const double nearest = -dot(state, direction);
    const double chord = nearest * nearest - dot(state, state) + radius * radius;
    const double z = radius > 0 && chord > 0
                         ? normal_outside((nearest - std::sqrt(chord) - centre) / sd,
                                          (nearest + std::sqrt(chord) - centre) / sd, bits)
                         : standard_normal(bits);
    for (std::size_t i = 0; i < state.size(); ++i) {
      state[i] += (centre + sd * z) * direction[i];
    }
  };
}

Recipe hit_and_run(spec::Spec& spec) {
  const std::string line = spec.choice("line", {"auto", "exact", "metropolis"});
  const bool stepping = line == "metropolis" || (line == "auto" && spec.has("step"));
  const double step = line == "exact" ? 0 : length_parameter(spec, "step");
  return [=](const Target& target) -> Update {
    require(!target.integer, "hit_and_run", "real numbers", target);
    const auto* normal = form_of<targets::NormalForm>(target);
    require(normal != nullptr || line != "exact", "line=exact", "a normal law", target);
    if (normal != nullptr && !stepping) {
      return {[draw = normal_line(*normal), direction = State(target.dimension)](
                  std::span<double> state, Chance& chance) mutable {
        random_direction(direction, chance.bits());
        draw(state, direction, chance.bits());
      }};
    }
    return {metropolis(target, [step](Point from, std::span<double> to, Chance& chance) {
      random_direction(to, chance.bits());
      const double distance = step * standard_normal(chance.bits());
      for (std::size_t i = 0; i < to.size(); ++i) {
        to[i] = from[i] + distance * to[i];
      }
      return 0.0;
    })};
  };
}

}  // namespace assay::kernels
