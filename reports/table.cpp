#include "reports/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/markup.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay::reports {

Cell number_cell(double value, int digits) {
  return {describe_number(value, digits), std::isnan(value) ? std::nullopt : std::optional(value)};
}

Table cut_to(Table table, std::size_t most) {
  if (table.rows.size() > most) {
    table.footnote = fmt::format("The JSON result has {} more.", grouped(table.rows.size() - most));
    table.rows.resize(most);
  }
  return table;
}

std::vector<std::vector<std::string>> padded_lines(
    const Table& table, const std::function<std::string(const Cell&)>& spell) {
  std::vector<std::vector<std::string>> lines(1);
  for (const Column& column : table.columns) {
    lines[0].push_back(spell({column.name}));
  }
  for (const std::vector<Cell>& row : table.rows) {
    std::ranges::transform(row, lines.emplace_back(row.size()).begin(), spell);
  }
  constexpr std::size_t widest = 60;  // A longer cell shifts only its own line.
  for (std::size_t i = 0; i < table.columns.size(); ++i) {
    std::size_t width = 0;
    for (const std::vector<std::string>& line : lines) {
      const std::size_t own = characters_in(line.at(i));
      width = std::max(width, own <= widest ? own : 0);
    }
    for (std::vector<std::string>& line : lines) {
      line[i].insert(table.columns[i].numeric ? 0 : line[i].size(),
                     width - std::min(width, characters_in(line[i])), ' ');
    }
  }
  return lines;
}

std::string aligned(const Table& table) {
  std::string text;
  for (const auto& line :
       padded_lines(table, [](const Cell& cell) { return clipped(cell.text, 1000); })) {
    std::string joined;
    for (const std::string& cell : line) {
      joined += "  " + cell;
    }
    joined.erase(joined.find_last_not_of(' ') + 1);
    text += joined.empty() ? "" : joined + "\n";
  }
  return table.footnote.empty() ? text : text + "  " + printable(table.footnote) + "\n";
}

}  // namespace assay::reports
