// Where the paths, times and values lie in a user's table.
#pragma once

#include <optional>
#include <string>
#include <vector>

#include "src/subjects/common/kind.hpp"
#include "src/subjects/process/model.hpp"
#include "src/subjects/process/rows.hpp"

namespace assay::process {

/// What the user has said.
struct LayoutOptions {
  /// Checks each value. Throws an Error for options that the law has no use for.
  LayoutOptions(const subjects::Request& request, const Model& law);

  /// The columns with the usual headings.
  [[nodiscard]] std::optional<std::size_t> headed_path_column(const input::Table& table) const;
  [[nodiscard]] static std::optional<std::size_t> headed_time_column(const input::Table& table);

  /// The columns of text that need reading, if the user has chosen the values'; otherwise none.
  [[nodiscard]] std::vector<std::size_t> wanted_columns(const input::Table& table) const;

  std::optional<double> dt;
  std::optional<double> first_time;
  std::optional<double> horizon;
  std::optional<std::uint64_t> steps;
  std::optional<std::string> paths;
  std::optional<std::string> record;
  std::optional<std::string> time_column;
  std::optional<std::string> path_column;
  std::optional<std::string> skipped;
  std::vector<std::string> columns;
  /// The values are taken in the order in which they are written, whatever the lines.
  bool flat = false;
};

struct Layout {
  enum class Paths : std::uint8_t {
    one,
    /// By a path column: each path's rows together, or mixed with the others'.
    numbered,
    mixed,
    /// One after another, each with `length` rows.
    stacked,
    rows,
    columns
  };

  Paths paths = Paths::one;
  Path::Form form = Path::Form::snapshots;
  std::optional<std::size_t> path_column{};
  /// Event times count as values.
  std::optional<std::size_t> time_column{};
  std::vector<std::size_t> value_columns{};
  /// The values of one state, event or point.
  std::size_t width = 1;
  std::size_t length = 0;
  /// Of snapshots without a time column.
  double dt = 1;
  std::optional<double> first_time{};
  std::optional<double> horizon{};
  /// The snapshots are evenly spaced up to the horizon, so the first path's length gives `dt`.
  bool fills_horizon = false;
  /// The step from one path number to the next, if a number that is skipped is an empty path.
  std::optional<double> number_step{};
  std::vector<std::string> notes{};
};

/// Settles what the options leave open, from the headings and the first rows. Where those leave
/// doubt, it throws an Error that names the option that would settle it.
Layout find_layout(RowReader& rows, const LayoutOptions& options, const Model& law);

/// A number above 0, if the option is given.
std::optional<double> positive_option(const subjects::Request& request, std::string_view name);

}  // namespace assay::process
