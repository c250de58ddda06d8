#pragma once

#include <span>
#include <string_view>

#include "generators/families.hpp"

namespace assay::generators {

struct Definition {
  std::string_view name;
  Factory* make;
  std::string_view summary;
  /// Its parameters with their defaults, and how the seed becomes the state.
  std::string_view details;
  /// Its congruences, for the spectral test; null if it has none.
  CongruenceReader* congruences = nullptr;
  /// The low bits of the seed that matter at most; 0 if it takes no seed.
  unsigned seed_bits = 64;
};

std::span<const Definition> definitions();

/// The generator that a specification such as "lcg(a=5,m=64)" names; null if there is none.
const Definition* find_definition(std::string_view text);

/// Throws an Error, with a suggestion, for an unknown name.
const Definition& definition_of(std::string_view name);

/// Throws an Error for an unknown name or parameter, or a degenerate one.
EnginePointer make_engine(spec::Spec spec, std::uint64_t seed);

}  // namespace assay::generators
