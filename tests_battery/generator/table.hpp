#pragma once

#include <span>
#include <string_view>

#include "tests_battery/generator/tests/factories.hpp"

namespace assay::generator {

struct Definition {
  std::string_view name;
  Factory* make;
  /// It takes the parameter `part`, and by default runs on the high and on the low bits.
  bool has_parts;
  /// What it measures.
  std::string_view summary;
  /// What a failure says about the generator.
  std::string_view meaning;
  /// Its parameters with their defaults, its null law and its range.
  std::string_view details;
};

std::span<const Definition> definitions();

/// Throws an Error, with a suggestion, for an unknown name.
const Definition& definition_of(std::string_view name);

/// Builds the test and checks that all of its parameters were used.
TestPointer make_test(spec::Spec& spec, unsigned word_bits);

}  // namespace assay::generator
