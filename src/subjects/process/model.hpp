// A process with its simulator and its law, which share only its parameters.
#pragma once

#include <functional>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

#include "assay/catalogue.hpp"
#include "assay/samplers/process.hpp"
#include "samplers/processes/simulator.hpp"
#include "tests_battery/process/examiner.hpp"

namespace assay::process {

enum class Family : std::uint8_t {
  /// Real values in continuous time.
  diffusion,
  /// Discrete time.
  chain,
  jumps,
  /// Jumps whose sums have no closed law, so that snapshots cannot be judged.
  sums,
  events,
  points
};

/// Whether its values may be exact whole numbers.
constexpr bool may_count(Family family) {
  return family == Family::events || family == Family::jumps || family == Family::sums ||
         family == Family::chain;
}

/// A common mistake, and the law that a simulator with it would follow.
struct Slip {
  std::string cause;
  std::string law;
};

struct Model {
  std::string name{};
  Family family = Family::diffusion;
  processes::Simulator simulator{};
  Claim claim{};
  /// The state at time 0 where the law itself fixes it, as a variance of 0 does.
  std::optional<processes::State> pinned{};
  /// The window and the steps of a path, unless others are asked for.
  double horizon = 1;
  std::size_t steps = 64;
  /// It does not go on after `horizon`.
  bool ends = false;
  /// The times of a path that the law can judge; 0 for any number.
  std::size_t most_times = 0;
  /// The work for each value, beside that of Brownian motion. Default sizes are divided by it.
  double cost = 1;
  /// The states of a matrix that the user has not numbered.
  std::size_t unnumbered_states = 0;
  std::optional<processes::Sde> sde{};
  /// For snapshots this far apart.
  std::function<std::vector<Slip>(double dt)> slips{};
  /// What every report on this law should say.
  std::string note{};
};

/// Checks the description, and guards its functions so that a bad value gets an Error.
Model make_model(processes::Description description);

/// A built-in. Throws an Error that names an unknown process or a bad parameter.
Model make_model(std::string_view specification);

bool names_process(std::string_view specification);
std::vector<std::string> process_names();
std::vector<CatalogueEntry> process_catalogue();

/// Throws an Error unless the start and both coefficients are there.
void check_sde(const processes::Sde& sde);

/// Throws an Error for a rate that is negative or not finite.
processes::Poisson guarded(processes::Poisson model);

}  // namespace assay::process
