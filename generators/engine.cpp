#include "generators/engine.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>

namespace assay::generators {

void Engine::jump(Uint128 steps) {
  std::array<std::uint64_t, 64> skipped{};
  if (steps < skipped.size()) {
    fill(std::span(skipped).first(low_half(steps)));
  } else {
    leap(steps);
  }
}

std::vector<std::uint64_t> initial_state(spec::Spec& spec, std::uint64_t seed, std::size_t size,
                                         std::uint64_t greatest) {
  const std::vector<spec::Integer> given = spec.list("state");
  if (!given.empty() && given.size() != size) {
    spec.refuse(fmt::format("state needs {} values, not {}", size, given.size()));
  }
  std::vector<std::uint64_t> state;
  for (const spec::Integer& value : given) {
    if (value.negative || value.full || value.magnitude > greatest) {
      spec.refuse(
          fmt::format("value {} of state must be from 0 to {}", state.size() + 1, greatest));
    }
    state.push_back(low_half(value.magnitude));
  }
  while (state.size() < size) {
    state.push_back(low_half(mix(seed += golden_gamma) % (Uint128{greatest} + 1)));
  }
  if (std::ranges::all_of(state, [](std::uint64_t value) { return value == 0; })) {
    spec.refuse("the state is all zeros, which never changes; use another seed or state");
  }
  return state;
}

}  // namespace assay::generators
