// The table of built-in processes.
#include <fmt/format.h>

#include <algorithm>
#include <array>

#include "assay/error.hpp"
#include "src/subjects/process/built_ins.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

using built_in::Definition;

const std::vector<Definition>& definitions() {
  static const std::vector<Definition> table = [] {
    std::vector<Definition> rows;
    for (const auto family : {built_in::diffusions, built_in::chains, built_in::events}) {
      std::ranges::move(family(), std::back_inserter(rows));
    }
    return rows;
  }();
  return table;
}

const Definition* definition_of(std::string_view specification) {
  const auto found =
      std::ranges::find(definitions(), spec::name_of(specification), &Definition::name);
  return found == definitions().end() ? nullptr : &*found;
}

}  // namespace

bool names_process(std::string_view specification) {
  return definition_of(specification) != nullptr;
}

std::vector<std::string> process_names() { return names_in(definitions()); }

std::vector<CatalogueEntry> process_catalogue() {
  std::vector<CatalogueEntry> entries;
  entries.reserve(definitions().size());
  for (const Definition& row : definitions()) {
    entries.push_back(
        {"process", std::string(row.name), std::string(row.summary), std::string(row.details)});
  }
  return entries;
}

Model make_model(std::string_view specification) {
  const Definition* row = definition_of(specification);
  if (row == nullptr) {
    const std::string_view name = spec::name_of(specification);
    throw Error(fmt::format("there is no process {}.{} See 'assay list'", in_quotes(name),
                            suggestion(name, process_names())));
  }
  spec::Spec spec = spec::Spec::parse(specification);
  try {
    Model model = row->read(spec);
    spec.finish();
    model.name = spec::format_spec(row->name, spec.in_force());
    return model;
  } catch (const Error& error) {
    if (std::string_view(error.what()).starts_with(row->name)) {
      throw;
    }
    spec.refuse(error.what());
  }
}

namespace built_in {

Start::Start(Spec& spec, const processes::State& fallback)
    : state(fallback), given(spec.has("start")) {
  if (!given) {
    spec.text("start", "");  // So that it is listed among the parameters that there are.
    return;
  }
  state = spec.reals("start");
  if (state.size() != fallback.size()) {
    spec.refuse(fmt::format("start needs {} coordinates, not {}", fallback.size(), state.size()));
  }
}

Model Start::claimed_by(Model model) const {
  if (given) {
    model.claim.start = state;
  }
  return model;
}

Formulas::Formulas(Spec& spec, std::string_view key, const std::vector<std::string>& variables) {
  std::size_t columns = 0;
  for (const std::string_view row : spec.items(key)) {
    const bool listed = row.starts_with('[') && row.ends_with(']');
    const auto texts = spec::split_list(listed ? row.substr(1, row.size() - 2) : row);
    if (++rows > 1 && texts.size() != columns) {
      spec.refuse(fmt::format("row {} of {} has {} entries, but row 1 has {}", rows, key,
                              texts.size(), columns));
    }
    columns = texts.size();
    for (const std::string_view text : texts) {
      entries.emplace_back(std::string(key), std::string(text), variables);
    }
  }
}

std::vector<std::string> coordinate_names(std::size_t dimension) {
  std::vector<std::string> names(dimension, "x");
  for (std::size_t i = 0; i < dimension && dimension > 1; ++i) {
    names[i] += std::to_string(i + 1);
  }
  return names;
}

}  // namespace built_in
}  // namespace assay::process
