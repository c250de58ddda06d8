// The built-in kernels, as the rest of Assay sees them.
#pragma once

#include <functional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "assay/catalogue.hpp"
#include "assay/samplers/kernels.hpp"
#include "samplers/kernels/chance.hpp"

namespace assay::kernels {

/// One step. It holds scratch space, so each thread needs a copy.
using Move = std::function<void(std::span<double> state, Chance& chance)>;

struct Update {
  Move move;
  bool reversible = true;
};

/// Fits a kernel to a completed target, or throws an Error that says why it cannot. Threads may
/// share it.
using Recipe = std::function<Update(const Target&)>;

/// Throws an Error for an unknown name or a bad parameter.
Recipe make_recipe(std::string_view specification);

/// Whether the name before any parenthesis is that of a built-in kernel.
bool names_kernel(std::string_view specification);

/// The step as a function of random bits.
std::function<void(std::span<double>, RandomBits&)> drawing(Move move);

std::vector<CatalogueEntry> catalogue();

}  // namespace assay::kernels
