// Works out from the first lines of a text how its table is written.
#pragma once

#include <span>
#include <string>
#include <vector>

#include "src/input/tables/table.hpp"
#include "src/input/text/fields.hpp"
#include "src/input/text/lexer.hpp"

namespace assay::input {

struct TableLayout {
  char delimiter = no_delimiter;
  bool decimal_comma = false;
  /// How many of the lines come before the first row.
  std::size_t preamble = 0;
  /// The fields of a row, and whether the first of them is its name or number.
  std::size_t fields = 1;
  bool row_names = false;
  /// Every field is a row of its own.
  bool flat = false;
  /// One for each column; none without a header.
  std::vector<std::string> headings;
  std::optional<std::uint64_t> doubtful_line;
  std::vector<std::string> notes;
};

/// `lines` are neither blank nor comments. `comment` is the last one before them, in which NumPy
/// writes a header. `name` is for the messages of the Errors that it throws.
TableLayout detect_table_layout(std::span<const NumberedLine> lines, std::string_view comment,
                                const TableOptions& options, const std::string& name);

}  // namespace assay::input
