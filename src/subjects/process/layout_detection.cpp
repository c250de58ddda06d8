#include "src/subjects/process/layout_detection.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "assay/error.hpp"
#include "src/subjects/process/shapes.hpp"

namespace assay::process {
namespace {

// Over all entries with a neighbour to the left and one above.
struct Neighbours {
  double nearer_above = 0;
  double nearer_left = 0;
  bool rows_rise = true;
  bool columns_rise = true;

  void add(double from_left, double from_above) {
    nearer_above += std::abs(from_left) > std::abs(from_above) ? 1 : 0;
    nearer_left += std::abs(from_above) > std::abs(from_left) ? 1 : 0;
    rows_rise = rows_rise && !(from_left < 0);
    columns_rise = columns_rise && !(from_above < 0);
  }
};

}  // namespace

std::vector<double> first_path_in(const RowReader& rows, const Layout& layout,
                                  const LayoutOptions& options, std::size_t column) {
  const std::vector<std::uint64_t>& shape = rows.table().shape;
  const std::size_t end = options.steps       ? *options.steps + 1
                          : shape.size() == 3 ? shape[1]
                                              : rows.ahead();
  std::vector<double> values;
  for (std::size_t row = 0; row < std::min(end, rows.ahead()); ++row) {
    if (!layout.path_column ||
        rows.at(row, *layout.path_column) == rows.at(0, *layout.path_column)) {
      values.push_back(rows.at(row, column));
    }
  }
  return values;
}

bool wraps(std::span<const double> values, std::size_t width, bool rising) {
  if (width < 2 || values.size() < 4 * width ||
      std::ranges::any_of(values, [](double x) { return std::isnan(x); })) {
    return false;
  }
  if (rising) {
    return shapes::rising(values) && values[values.size() - width] > values[width - 1];
  }
  // The start of a row must be nearer to the end of the row before than to that row's start, unlike
  // in columns of paths, and than to the next row's end, unlike in independent rows.
  std::array<Neighbours, 2> seen{};
  bool joined = true;
  for (std::size_t i = width; i + 2 * width <= values.size(); i += width) {
    seen[0].add(values[i] - values[i - 1], values[i] - values[i - width]);
    seen[1].add(values[i] - values[i - 1], values[i] - values[i + 2 * width - 1]);
    joined = joined && values[i] == values[i - 1];
  }
  // Rows that each begin with the last one's end are paths of their own.
  return !joined && std::ranges::all_of(seen, [](const Neighbours& votes) {
    return votes.nearer_left - votes.nearer_above >
           5 * std::sqrt(votes.nearer_left + votes.nearer_above);
  });
}

bool looks_emitted(RowReader& rows, std::size_t width, bool timed) {
  rows.fold(width);
  const std::vector<double> numbers = rows.column(0);
  if (numbers.size() < 4 || numbers[0] < 1 || !shapes::whole(numbers) || !shapes::rising(numbers)) {
    return false;
  }
  for (std::size_t row = 1; row < numbers.size() && timed; ++row) {
    if (numbers[row] == numbers[row - 1] ? rows.at(row, 1) <= rows.at(row - 1, 1)
                                         : width > 2 && rows.at(row, 1) != rows.at(0, 1)) {
      return false;
    }
  }
  // Event times are not whole, but running totals are.
  return width > 2 || !shapes::whole(rows.column(1));
}

bool lists_jumps(const RowReader& rows, const Layout& layout, std::span<const double> first_times) {
  const auto same = [&](std::size_t row, std::size_t column) {
    return rows.at(row, column) == rows.at(row - 1, column);
  };
  const auto goes_on = [&](std::size_t row) {
    return !layout.path_column || same(row, *layout.path_column);
  };
  if (layout.value_columns.size() != layout.width) {
    return false;
  }
  const std::vector<double> all = rows.column(layout.time_column.value_or(0));
  if (all.size() >= 8 * first_times.size()
          ? std::set(all.begin(), all.end()).size() <= first_times.size()
          : shapes::even(first_times)) {
    return false;
  }
  for (std::size_t row = 1; row + 1 < rows.ahead(); ++row) {
    if (goes_on(row) && goes_on(row + 1) &&
        std::ranges::all_of(layout.value_columns,
                            [&](std::size_t column) { return same(row, column); })) {
      throw Error(
          fmt::format("{} has uneven times and repeats a state; give --record jumps if it lists "
                      "every jump, or else --record snapshots",
                      rows.table().name));
    }
  }
  return true;
}

bool holds_sizes(std::vector<double> path) {
  std::erase_if(path, [](double x) { return std::isnan(x); });
  if (path.size() < 256) {
    return false;
  }
  std::vector<double> sorted = path;
  std::ranges::sort(sorted);
  const double median = sorted[sorted.size() / 2];
  std::size_t crossings = 0;
  for (std::size_t k = 1; k < path.size(); ++k) {
    crossings += (path[k] > median) != (path[k - 1] > median) ? 1U : 0U;
  }
  return 5 * crossings > 2 * path.size();
}

Layout::Paths direction_of(const RowReader& rows, const Layout& layout, bool rising) {
  const auto in_rows = [](bool yes) { return yes ? Layout::Paths::rows : Layout::Paths::columns; };
  const std::vector<std::size_t>& columns = layout.value_columns;
  const std::size_t d = layout.width;
  Neighbours seen;
  for (std::size_t row = 1; row < rows.ahead(); ++row) {
    for (std::size_t i = d; i < columns.size(); ++i) {
      const double here = rows.at(row, columns[i]);
      seen.add(here - rows.at(row, columns[i - d]), here - rows.at(row - 1, columns[i]));
    }
  }
  if (rows.ahead() == 1 || (rising && seen.rows_rise != seen.columns_rise)) {
    return in_rows(seen.rows_rise);
  }
  std::vector<double> top(columns.size() / d);
  for (std::size_t i = 0; i < top.size(); ++i) {
    top[i] = rows.at(0, columns[i * d]);
  }
  const bool same_left = shapes::constant(rows.column(columns[0]));
  if (shapes::constant(top) != same_left && (same_left ? rows.ahead() : top.size()) > 4) {
    return in_rows(same_left);
  }
  const double votes = seen.nearer_left + seen.nearer_above;
  if (std::abs(seen.nearer_left - seen.nearer_above) > 0.3 * votes + 5 * std::sqrt(votes)) {
    return in_rows(seen.nearer_left > seen.nearer_above);
  }
  throw Error(
      fmt::format("the paths of {} may lie in its rows or in its columns; give --paths rows or "
                  "--paths columns, or choose one path with --column",
                  rows.table().name));
}

}  // namespace assay::process
