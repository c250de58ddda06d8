#pragma once

#include <cstddef>
#include <optional>
#include <vector>

#include "samplers/kernels/update.hpp"
#include "src/laws/targets/finite_space.hpp"

namespace assay::kernels {

struct Transition {
  std::size_t to = 0;
  double probability = 0;
};

/// For each state, its transitions in ascending order. A row sums to less than 1 if the kernel can
/// leave the listed states.
using Transitions = std::vector<std::vector<Transition>>;

/// Follows every sequence of the kernel's choices from every state. Nothing, if it makes continuous
/// draws or has more than a few million choices in all.
std::optional<Transitions> exact_transitions(const Move& move, const targets::FiniteSpace& space);

}  // namespace assay::kernels
