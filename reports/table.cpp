#include "reports/table.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay::reports {
namespace {

std::size_t characters_in(std::string_view text) {
  return static_cast<std::size_t>(
      std::ranges::count_if(text, [](char byte) { return (byte & 0xc0) != 0x80; }));
}

Cell fixed_cell(double value, int decimals) {
  Cell cell = number_cell(value, 4);
  if (std::abs(value) < 1e9) {
    cell.text = fmt::format("{:.{}f}", value, decimals);
  }
  return cell;
}

// Enough digits to show a difference of one standard error.
int digits_for(const Figure& figure) {
  const double ratio = std::abs(figure.value / figure.standard_error.value_or(NAN));
  return std::isfinite(ratio) && ratio > 1e4 ? std::min(15, 3 + static_cast<int>(std::log10(ratio)))
                                             : 6;
}

}  // namespace

Cell number_cell(double value, int digits) {
  return {describe_number(value, digits), std::isnan(value) ? std::nullopt : std::optional(value)};
}

std::string aligned(const Table& table) {
  std::vector<std::vector<std::string>> lines{names_in(table.columns)};
  for (const std::vector<Cell>& row : table.rows) {
    std::vector<std::string>& line = lines.emplace_back(row.size());
    std::ranges::transform(row, line.begin(), &Cell::text);
  }
  constexpr std::size_t widest = 60;  // A longer cell shifts only its own line.
  std::vector<std::size_t> widths(table.columns.size());
  for (std::vector<std::string>& line : lines) {
    for (std::size_t i = 0; i < line.size(); ++i) {
      line[i] = printable(line[i]);
      widths.at(i) = std::max(widths.at(i), std::min(characters_in(line[i]), widest));
    }
  }
  std::string text;
  for (const std::vector<std::string>& line : lines) {
    std::string joined;
    for (std::size_t i = 0; i < line.size(); ++i) {
      const std::string padding(widths[i] - std::min(widths[i], characters_in(line[i])), ' ');
      joined += "  " + (table.columns[i].numeric ? padding + line[i] : line[i] + padding);
    }
    joined.erase(joined.find_last_not_of(' ') + 1);
    text += joined.empty() ? "" : joined + "\n";
  }
  return table.footnote.empty() ? text : text + "  " + printable(table.footnote) + "\n";
}

Table figures_table(const Result& result, std::size_t most) {
  const auto& figures = result.figures;
  const bool expected =
      std::ranges::any_of(figures, [](const Figure& one) { return one.expected.has_value(); });
  const bool errors = std::ranges::any_of(
      figures, [](const Figure& one) { return one.standard_error.has_value(); });
  Table table{{{"Figure"}, {"Value", true}}};
  if (expected) {
    table.columns.push_back({"Expected", true});
  }
  if (errors) {
    table.columns.push_back({"Standard error", true});
  }
  for (const Figure& figure : figures) {
    if (table.rows.size() == most) {
      table.footnote = fmt::format("The JSON result has {} more.", grouped(figures.size() - most));
      break;
    }
    std::vector<Cell> row{{figure.name}, number_cell(figure.value, digits_for(figure))};
    if (expected) {
      row.push_back(figure.expected ? number_cell(*figure.expected, digits_for(figure)) : Cell{});
    }
    if (errors) {
      row.push_back(figure.standard_error ? number_cell(*figure.standard_error, 2) : Cell{});
    }
    table.rows.push_back(std::move(row));
  }
  return table;
}

Table diagnostics_table(const Result& result, std::size_t most, bool classical) {
  Table table{{{"Parameter"},
               {"Mean", true},
               {"MCSE", true},
               {"SD", true},
               {"R-hat", true},
               {"Bulk ESS", true},
               {"Tail ESS", true}}};
  if (classical) {
    table.columns.insert(table.columns.end(),
                         {{"Gelman–Rubin", true}, {"Batch-means ESS", true}, {"Geyer ESS", true}});
  }
  for (const Diagnostic* one : varying_parameters(result, most)) {
    std::vector<Cell> row{{one->name},
                          number_cell(one->mean),
                          number_cell(one->mcse_mean, 2),
                          number_cell(one->sd, 4),
                          fixed_cell(one->rhat, 3),
                          fixed_cell(one->ess_bulk, 0),
                          fixed_cell(one->ess_tail, 0)};
    if (classical) {
      row.insert(row.end(), {fixed_cell(one->gelman_rubin, 3), fixed_cell(one->ess_batch_means, 0),
                             fixed_cell(one->ess_geyer, 0)});
    }
    table.rows.push_back(std::move(row));
  }
  const auto varying = static_cast<std::size_t>(
      std::ranges::count(result.diagnostics, false, &Diagnostic::constant));
  if (varying > most) {
    table.footnote =
        fmt::format("These are the worst {} of {} parameters; the JSON result has all.",
                    grouped(most), grouped(varying));
  }
  return table;
}

}  // namespace assay::reports
