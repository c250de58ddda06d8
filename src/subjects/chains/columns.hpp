// What the columns of a table of draws are for, and the chains that its rows make.
#pragma once

#include <optional>
#include <span>
#include <string>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/subjects/chains/chain_set.hpp"

namespace assay::chains {

struct ColumnRoles {
  /// The columns of the table to store. The parameters come first.
  std::vector<std::size_t> stored;
  std::vector<std::string> parameters;
  /// Columns of the store: which chain a row belongs to, and where in it.
  std::optional<std::size_t> chain;
  std::optional<std::size_t> order;
  SamplerColumns sampler;
};

/// `wanted` is as --parameter gives it. Throws an Error if no parameter is left.
ColumnRoles assign_roles(const input::Table& table, std::span<const std::string> wanted);

/// The stored rows as chains, each in its order. Throws an Error if two rows claim one place.
std::vector<Chain> chains_by_columns(const input::Table& table, const ColumnRoles& roles,
                                     const Store& store);

}  // namespace assay::chains
