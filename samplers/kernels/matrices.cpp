// Kernels that are given by their transition probabilities.
#include "samplers/kernels/matrices.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <numeric>

#include "assay/error.hpp"
#include "samplers/kernels/families.hpp"

namespace assay::kernels {

Rows stochastic_parameter(spec::Spec& spec, std::string_view key) {
  Rows rows = spec.matrix(key);
  if (rows.size() != rows[0].size()) {
    spec.refuse(fmt::format("{} must be a square matrix", key));
  }
  for (std::size_t i = 0; i < rows.size(); ++i) {
    const double sum = std::accumulate(rows[i].begin(), rows[i].end(), 0.0);
    if (std::ranges::min(rows[i]) < 0) {
      spec.refuse(fmt::format("{} is not stochastic: row {} has a negative entry", key, i + 1));
    }
    if (std::abs(sum - 1) > 1e-5) {
      spec.refuse(fmt::format("{} is not stochastic: row {} sums to {:g}", key, i + 1, sum));
    }
    for (double& entry : rows[i]) {
      entry /= sum;
    }
  }
  return rows;
}

std::shared_ptr<const targets::FiniteSpace> states_for(const Rows& rows, std::string_view kernel,
                                                       const Target& target) {
  auto space = target.facts->space || !target.integer ? target.facts->space
                                                      : targets::FiniteSpace::of_box(target);
  require(space && space->size() == rows.size(), kernel,
          fmt::format("{} states of positive mass, one for each row", rows.size()), target);
  return space;
}

std::size_t row_of(const targets::FiniteSpace& space, Point state) {
  const std::optional<std::size_t> index = space.index_of(state);
  if (!index) {
    throw Error(fmt::format("{} is not a state of the target", targets::describe_state(state)));
  }
  return *index;
}

Recipe transition_matrix(spec::Spec& spec) {
  return [rows = std::make_shared<const Rows>(stochastic_parameter(spec, "p"))](
             const Target& target) -> Update {
    const auto space = states_for(*rows, "transition_matrix", target);
    return {[rows, space](std::span<double> state, Chance& chance) {
              const std::size_t next = chance.pick((*rows)[row_of(*space, state)]);
              std::ranges::copy(space->state(next), state.begin());
            },
            false};
  };
}

Recipe descending(spec::Spec& /*spec*/) {
  return [](const Target& target) -> Update {
    const double low = target.support[0].low;
    const double top = target.support[0].high;
    require(target.integer && target.dimension == 1 && low == 1 && std::isfinite(top), "descending",
            "the states 1..m", target);
    return {[m = top](std::span<double> i, Chance& chance) {
              i[0] = chance.with(1 / i[0]) ? m : i[0] - 1;
            },
            false};
  };
}

}  // namespace assay::kernels
