#pragma once

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <string>

#include "assay/error.hpp"
#include "src/input/tables/table.hpp"
#include "src/spec/spec.hpp"

namespace assay::sampler {

/// Selects the `dimension` columns that `wanted` lists, or else requires that there are no others.
inline void choose_columns(input::Table& table, const std::optional<std::string>& wanted,
                           std::size_t dimension) {
  std::size_t count = table.headings.size();
  if (wanted) {
    std::vector<std::size_t> columns;
    for (const std::string_view name :
         dimension == 1 ? std::vector<std::string_view>{*wanted} : spec::split_list(*wanted)) {
      columns.push_back(table.column(name));  // NOLINT(performance-inefficient-vector-operation)
    }
    count = columns.size();
    table.select(std::move(columns));
  }
  if (count > dimension && !wanted) {
    throw Error(
        fmt::format("{} has {} columns ({}), but the law takes {}. Choose with --column, or "
                    "read every value in turn with --column all",
                    table.name, count, table.list_headings(), dimension));
  }
  if (count != dimension) {
    throw Error(fmt::format("the law takes {} values to a row, but {} {}", dimension,
                            wanted ? "--column names" : table.name + " has", count));
  }
}

}  // namespace assay::sampler
