// A table that the terminal, Markdown and HTML each lay out in their own way.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "assay/run/result.hpp"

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
};

Cell number_cell(double value, int digits = 6);

/// Columns aligned with spaces, each line indented by two.
std::string aligned(const Table& table);

Table figures_table(const Result& result, std::size_t most);

/// The parameters that vary, with the classical estimates if asked for.
Table diagnostics_table(const Result& result, std::size_t most, bool classical);

}  // namespace assay::reports
