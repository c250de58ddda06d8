#include "src/subjects/chains/columns.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>

#include "assay/error.hpp"
#include "src/subjects/chains/names.hpp"
#include "src/subjects/chains/stan.hpp"
#include "src/support/text.hpp"

namespace assay::chains {
namespace {

// The columns with these headings, in the order of the list and in any case.
std::vector<std::size_t> columns_headed(const input::Table& table,
                                        std::initializer_list<std::string_view> names) {
  std::vector<std::size_t> columns;
  for (const std::string_view name : names) {
    for (std::size_t column = 0; column < table.headings.size(); ++column) {
      if (table.headings[column].size() == name.size() &&
          lower_case(table.headings[column]) == name) {
        columns.push_back(column);
      }
    }
  }
  return columns;
}

// Stan's end in two underscores. ArviZ heads a column with a pair such as ('sample_stats', 'lp').
bool belongs_to_sampler(std::string_view heading) {
  return heading.ends_with("__") ||
         (heading.starts_with("('") && !heading.starts_with("('posterior',"));
}

std::vector<std::size_t> parameter_columns(const input::Table& table,
                                           std::span<const std::string> wanted,
                                           const std::vector<std::size_t>& indices) {
  std::vector<bool> usual(table.headings.size());
  for (std::size_t column = 0; column < usual.size(); ++column) {
    usual[column] =
        !belongs_to_sampler(table.headings[column]) && std::ranges::count(indices, column) == 0;
  }
  std::vector<bool> chosen = wanted.empty() ? usual : std::vector<bool>(usual.size());
  for (const std::string& name : wanted) {
    for (const std::size_t column : places_named(name, table.headings, "--parameter", table.name)) {
      chosen[column] = chosen[column] || usual[column] || name != "*";
    }
  }
  std::vector<std::size_t> columns = numbers_from(0, chosen.size());
  std::erase_if(columns, [&](std::size_t column) { return !chosen[column]; });
  return columns;
}

void put_in_order(Chain& chain, const Store& store, std::size_t column, const std::string& heading,
                  bool has_chain_column) {
  const auto place = [&](std::size_t row) { return store.at(row, column); };
  for (const std::size_t row : chain.rows) {
    if (place(row) != std::floor(place(row))) {
      throw Error(fmt::format(
          "row {} of {}: the column {} should number the draws, but holds {}; if it is a "
          "parameter, name it with --parameter",
          row + 1, chain.name, in_quotes(heading), place(row)));
    }
  }
  if (!std::ranges::is_sorted(chain.rows, {}, place)) {
    std::ranges::sort(chain.rows, {}, [&](std::size_t row) { return std::pair(place(row), row); });
  }
  if (const auto twice = std::ranges::adjacent_find(chain.rows, {}, place);
      twice != chain.rows.end()) {
    throw Error(fmt::format("{} has {} = {} twice, in rows {} and {}{}", chain.name,
                            printable(heading), place(*twice), twice[0] + 1, twice[1] + 1,
                            has_chain_column ? "" : "; several chains need a column 'chain'"));
  }
}

}  // namespace

ColumnRoles assign_roles(const input::Table& table, std::span<const std::string> wanted) {
  if (!columns_headed(table, {".log_weight"}).empty()) {
    throw Error(fmt::format("{} holds weighted draws, which are no Markov chain", table.name));
  }
  // In Stan's files, and wherever --parameter says so, such a name is a parameter's.
  const auto index_columns = [&](std::initializer_list<std::string_view> names) {
    std::vector<std::size_t> columns = columns_headed(table, names);
    std::erase_if(columns, [&](std::size_t column) {
      return is_stan_file(table) || std::ranges::count(wanted, table.headings[column]) > 0;
    });
    return columns;
  };
  const auto chain = index_columns({".chain", "chain", "chain__", "chain_id", "chains", "walker"});
  const auto order = index_columns(
      {".iteration", "iteration", "iter", "iter__", "iterations", "draw", ".draw", "draw__"});
  std::vector<std::size_t> indices = chain;
  indices.insert(indices.end(), order.begin(), order.end());

  ColumnRoles roles;
  roles.stored = parameter_columns(table, wanted, indices);
  if (roles.stored.empty()) {
    throw Error(
        fmt::format("{} has no parameters, only {}", table.name, list_names(table.headings)));
  }
  for (const std::size_t column : roles.stored) {
    roles.parameters.push_back(table.headings[column]);
  }
  const auto store = [&](const std::vector<std::size_t>& candidates) -> std::optional<std::size_t> {
    if (candidates.empty()) {
      return std::nullopt;
    }
    roles.stored.push_back(candidates.front());
    return roles.stored.size() - 1;
  };
  roles.chain = store(chain);
  roles.order = store(order);
  roles.sampler.divergent = store(
      columns_headed(table, {"divergent__", "n_divergent__", "('sample_stats', 'diverging')"}));
  roles.sampler.depth = store(columns_headed(table, {"treedepth__"}));
  roles.sampler.energy = store(columns_headed(table, {"energy__", "('sample_stats', 'energy')"}));
  return roles;
}

std::vector<Chain> chains_by_columns(const input::Table& table, const ColumnRoles& roles,
                                     const Store& store) {
  std::map<double, std::vector<std::size_t>> rows;
  for (std::size_t row = 0; row < store.rows(); ++row) {
    const double label = roles.chain ? store.at(row, *roles.chain) : 1;
    if (label != std::floor(label)) {
      throw Error(
          fmt::format("row {} of {}: {} is not the number of a chain", row + 1, table.name, label));
    }
    rows[label].push_back(row);
  }
  std::vector<Chain> chains;
  for (auto& [label, own] : rows) {
    chains.push_back(
        {.name = rows.size() > 1 ? fmt::format("chain {} of {}", label, table.name) : table.name,
         .rows = std::move(own)});
    if (roles.order) {
      put_in_order(chains.back(), store, *roles.order, table.headings[roles.stored[*roles.order]],
                   roles.chain.has_value());
    }
  }
  return chains;
}

}  // namespace assay::chains
