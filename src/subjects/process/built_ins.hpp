// Each function reads the parameters of one built-in process.
#pragma once

#include <string_view>
#include <vector>

#include "src/spec/formula.hpp"
#include "src/spec/spec.hpp"
#include "src/subjects/process/model.hpp"

namespace assay::process::built_in {

using spec::Spec;

/// A finite number, and one above 0.
inline double any_number(Spec& spec, std::string_view key, std::optional<double> fallback) {
  return spec.real(key, fallback, -1e100, 1e100);
}
inline double positive(Spec& spec, std::string_view key, std::optional<double> fallback) {
  const double value = any_number(spec, key, fallback);
  if (value <= 0) {
    spec.refuse(std::string(key) + " must be above 0");
  }
  return value;
}

/// The start of the simulator. If the user gave it, the law claims it too.
struct Start {
  Start(Spec& spec, const processes::State& fallback);

  [[nodiscard]] Model claimed_by(Model model) const;

  processes::State state;
  bool given;
};

/// One formula, a list of them, or a matrix, row by row.
struct Formulas {
  Formulas(Spec& spec, std::string_view key, const std::vector<std::string>& variables);

  std::vector<spec::Formula> entries;
  std::size_t rows = 0;
};

/// "x" alone, or "x1", "x2", ...
std::vector<std::string> coordinate_names(std::size_t dimension);

Model gaussian_process(Spec& spec);
Model conditioned_gaussian(Spec& spec);
Model stationary_gaussian(Spec& spec);
Model gauss_markov(Spec& spec);
Model brownian_motion(Spec& spec);
Model brownian_bridge(Spec& spec);
Model bridge_maximum(Spec& spec);
Model gbm(Spec& spec);
Model ou(Spec& spec);
Model cir(Spec& spec);
Model sde(Spec& spec);
Model duffing_van_der_pol(Spec& spec);

Model markov_chain(Spec& spec);
Model recurrence(Spec& spec);
Model random_walk(Spec& spec);
Model gaussian_walk(Spec& spec);
Model graph_walk(Spec& spec);
Model maze(Spec& spec);
Model ehrenfest(Spec& spec);
Model hypercube(Spec& spec);
Model moran(Spec& spec);

Model jump_process(Spec& spec);
Model repairable_system(Spec& spec);
Model birth_death(Spec& spec);
Model mm1_queue(Spec& spec);
Model yule(Spec& spec);
Model death_process(Spec& spec);
Model ehrenfest_jumps(Spec& spec);
Model reaction_network(Spec& spec);
Model four_species(Spec& spec);
Model poisson_process(Spec& spec);
Model spatial_poisson(Spec& spec);
Model compound_poisson(Spec& spec);

}  // namespace assay::process::built_in
