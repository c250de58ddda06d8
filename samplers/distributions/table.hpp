// The table of built-in samplers.
#pragma once

#include <span>
#include <string>
#include <string_view>
#include <vector>

#include "samplers/distributions/draw.hpp"

namespace assay::samplers {

struct Definition {
  std::string_view name;
  std::string_view summary;
  /// Its parameters, their ranges and its methods.
  std::string_view details;
  /// The default comes first.
  std::vector<std::string_view> methods;
  /// Whole specifications on both sides of the algorithms' switch points, and at the extremes. The
  /// default method serves all of them; another method may refuse some.
  std::vector<std::string_view> sweep;
  /// Reads the parameters. The method is one of `methods`.
  Draw (*factory)(spec::Spec& spec, std::string_view method);
};

std::span<const Definition> definitions();

/// By the name before any parenthesis; null if it is unknown.
const Definition* find_definition(std::string_view specification);

struct BuiltIn {
  /// With all parameters in force.
  std::string name;
  std::string method;
  Draw draw;
};

/// Throws an Error for an unknown name or method, or a bad parameter.
BuiltIn make_built_in(std::string_view specification, std::string_view method = "");

/// The scalar sampler that a parameter of `spec` names.
Draw make_part(const spec::Spec& spec, std::string_view key, std::string_view specification);

// The rows of each family, which `definitions` joins.
std::vector<Definition> normal_definitions();
std::vector<Definition> gamma_definitions();
std::vector<Definition> beta_definitions();
std::vector<Definition> closed_form_definitions();
std::vector<Definition> discrete_definitions();
std::vector<Definition> count_definitions();
std::vector<Definition> derived_definitions();
std::vector<Definition> truncated_definitions();
std::vector<Definition> elliptical_definitions();
std::vector<Definition> vector_definitions();
std::vector<Definition> combinatorial_definitions();

}  // namespace assay::samplers
