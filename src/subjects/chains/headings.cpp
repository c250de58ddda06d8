#include "src/subjects/chains/headings.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <map>

#include "src/support/text.hpp"

namespace assay::chains {
namespace {

struct Label {
  std::string chain;
  /// What is left of the heading.
  std::string parameter;
};

std::optional<Label> label_in(const std::string& heading) {
  constexpr std::string_view digits = "0123456789";
  constexpr std::string_view marks = " ._:-[]";
  const std::string text = lower_case(heading);
  for (const std::string_view word : {"chain", "walker", "x"}) {
    // R makes X1.mu of the first item of a list, but X1 and X1.2 are ordinary names.
    const std::size_t start =
        word == "x" ? (heading.starts_with('X') ? 0 : text.npos) : text.find(word);
    const std::size_t number =
        start == text.npos ? start : text.find_first_not_of(marks, start + word.size());
    if (number == text.npos || digits.find(text[number]) == digits.npos) {
      continue;
    }
    const std::size_t end = std::min(text.find_first_not_of(digits, number), text.size());
    const std::size_t rest = std::min(text.find_first_not_of(marks, end), text.size());
    if (word == "x" && (number != 1 || text[end] != '.' || rest == text.size() ||
                        digits.find(text[rest]) != digits.npos)) {
      continue;
    }
    const std::size_t before = start == 0 ? 0 : text.find_last_not_of(" ._:-[", start - 1) + 1;
    return Label{text.substr(number, end - number),
                 heading.substr(0, before) + heading.substr(rest)};
  }
  return std::nullopt;
}

}  // namespace

void part_by_headings(const std::string& source, const std::vector<std::string>& claimed,
                      ChainSet& set) {
  // For each chain, the column of each parameter.
  std::map<std::string, std::map<std::string, std::size_t>> grid;
  std::vector<std::string> chains;
  std::vector<std::string> parameters;
  for (std::size_t column = 0; column < set.parameters.size(); ++column) {
    if (const std::optional<Label> label = label_in(set.parameters[column])) {
      if (!grid.contains(label->chain)) {
        chains.push_back(label->chain);
      }
      if (grid[label->chain].emplace(label->parameter, column).second &&
          label->chain == chains[0]) {
        parameters.push_back(label->parameter);
      }
    }
  }
  const bool named = std::ranges::find_first_of(claimed, set.parameters) != claimed.end();
  if (set.chains.size() > 1 || chains.size() < 2) {
    return;
  }
  const bool full = chains.size() * parameters.size() == set.parameters.size() &&
                    std::ranges::all_of(grid, [&](const auto& chain) {
                      return std::ranges::all_of(parameters, [&](const auto& name) {
                        return chain.second.contains(name);
                      });
                    });
  if (named || !full) {
    set.warnings.push_back(fmt::format(
        "The columns of {} were read as parameters of one chain, though some are headed as chains. "
        "To compare chains, give each its own file, or its own rows with a column 'chain'.",
        source));
    return;
  }
  const Chain whole = set.chains[0];
  set.chains.clear();
  for (const std::string& chain : chains) {
    auto columns = std::make_shared<std::vector<std::size_t>>();
    for (const std::string& name : parameters) {
      columns->push_back((*whole.columns)[grid[chain][name]]);
    }
    const std::string& heading = set.parameters[grid[chain][parameters[0]]];
    set.chains.push_back({parameters.size() == 1
                              ? fmt::format("column {} of {}", in_quotes(heading), source)
                              : fmt::format("chain {} of {}", chain, source),
                          whole.store, whole.rows, std::move(columns)});
  }
  std::ranges::replace(parameters, "", "1");
  set.notes.push_back(fmt::format("The columns of {} were read as chains of {}.", source,
                                  parameters.size() == 1 ? "one parameter" : "several parameters"));
  set.parameters = std::move(parameters);
}

}  // namespace assay::chains
