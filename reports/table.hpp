// A table that the terminal, Markdown and HTML each lay out in their own way.
#pragma once

#include <cstdint>
#include <functional>
#include <optional>
#include <string>
#include <vector>

namespace assay::reports {

enum class Tone : std::uint8_t { plain, code, good, bad, unsure };

struct Cell {
  std::string text{};
  /// What it sorts by, if not by its text.
  std::optional<double> key{};
  Tone tone = Tone::plain;
  /// The anchor of a section that says more.
  std::string anchor{};
};

struct Column {
  std::string name{};
  bool numeric = false;
};

struct Table {
  std::vector<Column> columns{};
  std::vector<std::vector<Cell>> rows{};
  /// What was left out, in a sentence.
  std::string footnote{};
  bool sortable = true;
};

Cell number_cell(double value, int digits = 6);

/// Keeps the first rows, and says in the footnote how many more there are.
Table cut_to(Table table, std::size_t most);

/// The header and the rows as `spell` writes them, padded so that the columns line up.
std::vector<std::vector<std::string>> padded_lines(
    const Table& table, const std::function<std::string(const Cell&)>& spell);

/// Columns aligned with spaces, each line indented by two.
std::string aligned(const Table& table);

}  // namespace assay::reports
