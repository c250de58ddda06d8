// Metropolis with symmetric steps, of the whole state or of one coordinate at a time.
#include <algorithm>

#include "samplers/kernels/families.hpp"

namespace assay::kernels {
namespace {

// Adds 1 at two opposite corners of a rectangle, and takes 1 from the others.
Move table_step(targets::TableForm form) {
  return [form](std::span<double> cells, Chance& chance) {
    const std::size_t row = chance.below(form.rows);
    const std::size_t other_row = (row + 1 + chance.below(form.rows - 1)) % form.rows;
    const std::size_t column = chance.below(form.columns);
    const std::size_t other_column = (column + 1 + chance.below(form.columns - 1)) % form.columns;
    cells[row * form.columns + column] += 1;
    cells[other_row * form.columns + other_column] += 1;
    cells[row * form.columns + other_column] -= 1;
    cells[other_row * form.columns + column] -= 1;
  };
}

Propose real_step(const Target& target, double step, double df, bool curved) {
  std::optional<Peak> peak;
  if (curved) {
    peak = find_peak(target);
    require(peak.has_value(), "shape=curvature", "a smooth peak", target);
  }
  return
      [=, z = State(target.dimension)](Point from, std::span<double> to, Chance& chance) mutable {
        student_vector(peak ? std::span(z) : to, df, chance.bits());
        if (peak) {
          samplers::multiply(peak->root, z, to);
        }
        for (std::size_t i = 0; i < to.size(); ++i) {
          to[i] = from[i] + step * to[i];
        }
        return 0.0;
      };
}

}  // namespace

void student_vector(std::span<double> step, double df, RandomBits& bits) {
  const double stretch = std::isinf(df) ? 1 : std::sqrt(df / (2 * standard_gamma(bits, df / 2)));
  for (double& value : step) {
    value = stretch * standard_normal(bits);
  }
}

PartMove coordinate_step(const Target& target, double step) {
  if (!target.integer) {
    return [step](std::span<double> state, std::size_t i, Chance& chance) {
      state[i] += step * standard_normal(chance.bits());
    };
  }
  if (form_of<targets::IsingForm>(target) != nullptr) {
    require(step == 1, "a step other than 1", "more than spins", target);
    return [](std::span<double> spins, std::size_t i, Chance& /*chance*/) { spins[i] = -spins[i]; };
  }
  require(step == std::floor(step) && step < 0x1p52, "this step", "real numbers", target);
  const double period =
      form_of<targets::TorusForm>(target) != nullptr ? target.support[0].high + 1 : 0;
  return [step, period](std::span<double> state, std::size_t i, Chance& chance) {
    const double jump =
        static_cast<double>(chance.below(2 * static_cast<std::size_t>(step))) - step;
    state[i] += jump < 0 ? jump : jump + 1;
    if (period > 0) {
      state[i] -= period * std::floor(state[i] / period);
    }
  };
}

Move neighbour_step(const Target& target, double step) {
  if (const auto* table = form_of<targets::TableForm>(target)) {
    require(step == 1, "a step other than 1", "free coordinates", target);
    return table_step(*table);
  }
  return [move = coordinate_step(target, step)](std::span<double> state, Chance& chance) {
    move(state, state.size() == 1 ? 0 : chance.below(state.size()), chance);
  };
}

Recipe random_walk(spec::Spec& spec) {
  const double step = length_parameter(spec, "step");
  const double df = spec.real("df", HUGE_VAL, 0.1, HUGE_VAL);
  const bool curved = spec.choice("shape", {"round", "curvature"}) == "curvature";
  return [=](const Target& target) {
    if (!target.integer) {
      return Update{metropolis(target, real_step(target, step, df, curved))};
    }
    require(std::isinf(df) && !curved, "df or shape", "real numbers", target);
    return Update{metropolis(target, [move = neighbour_step(target, step)](
                                         Point /*from*/, std::span<double> to, Chance& chance) {
      move(to, chance);
      return 0.0;
    })};
  };
}

Recipe componentwise(spec::Spec& spec) {
  const double step = length_parameter(spec, "step");
  const Scan scan = scan_parameter(spec);
  return [=](const Target& target) {
    return scanning(scan, target.dimension,
                    [log_density = target.log_density, move = coordinate_step(target, step)](
                        std::span<double> state, std::size_t i, Chance& chance) {
                      const double old = state[i];
                      const double before = log_density(state);
                      move(state, i, chance);
                      if (!chance.accept(log_density(state) - before)) {
                        state[i] = old;
                      }
                    });
  };
}

}  // namespace assay::kernels
