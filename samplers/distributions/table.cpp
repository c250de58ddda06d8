#include "samplers/distributions/table.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "assay/error.hpp"
#include "src/support/text.hpp"

namespace assay::samplers {

std::span<const Definition> definitions() {
  static const std::vector<Definition> table = [] {
    std::vector<Definition> rows;
    for (const auto family :
         {normal_definitions, closed_form_definitions, gamma_definitions, beta_definitions,
          discrete_definitions, count_definitions, derived_definitions, truncated_definitions,
          elliptical_definitions, vector_definitions, combinatorial_definitions}) {
      std::ranges::move(family(), std::back_inserter(rows));
    }
    return rows;
  }();
  return table;
}

const Definition* find_definition(std::string_view specification) {
  const std::span<const Definition> table = definitions();
  const auto found = std::ranges::find(table, spec::name_of(specification), &Definition::name);
  return found == table.end() ? nullptr : &*found;
}

BuiltIn make_built_in(std::string_view specification, std::string_view method) {
  const Definition* definition = find_definition(specification);
  if (definition == nullptr) {
    const std::string_view name = spec::name_of(specification);
    throw Error(fmt::format("there is no sampler {}.{} See 'assay list'", in_quotes(name),
                            suggestion(name, names_in(definitions()))));
  }
  spec::Spec spec = spec::Spec::parse(specification);
  const std::vector<std::string> methods(definition->methods.begin(), definition->methods.end());
  method = method.empty() ? definition->methods.front() : method;
  if (std::ranges::find(methods, method) == methods.end()) {
    spec.refuse(fmt::format("there is no method {}.{} Its methods are {}", in_quotes(method),
                            suggestion(method, methods), fmt::join(methods, ", ")));
  }
  Draw draw = definition->factory(spec, method);
  spec.finish();
  return {spec::format_spec(spec.name(), spec.in_force()), std::string(method), std::move(draw)};
}

Draw make_part(const spec::Spec& spec, std::string_view key, std::string_view specification) {
  Draw draw = make_built_in(specification).draw;
  if (!draw.real) {
    spec.refuse(fmt::format("{} must be a law of one number, not {}", key,
                            in_quotes(spec::name_of(specification))));
  }
  return draw;
}

}  // namespace assay::samplers
