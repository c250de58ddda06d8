#include "src/subjects/process/table_paths.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <map>
#include <utility>

#include "assay/error.hpp"
#include "src/subjects/process/path_numbers.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

// The numbers that are held at once, of a pipe and of a file.
constexpr std::size_t most_of_endless = 1 << 23;
constexpr std::size_t most_held = 1 << 28;

}  // namespace

TablePaths::TablePaths(const std::shared_ptr<input::Table>& table, const LayoutOptions& options,
                       const Model& law, bool endless, const Stop& stop)
    : rows_(table, options.wanted_columns(*table)),
      law_(law),
      layout_(find_layout(rows_, options, law)),
      endless_(endless),
      stop_(stop) {
  check_form(law_, layout_.form);
  const bool events = layout_.form == Path::Form::events;
  const std::vector<std::size_t>& columns = layout_.value_columns;
  for (std::size_t i = 0; i < columns.size(); i += 1 + columns.size() / 16) {
    const auto numbers = rows_.column(columns[i]);
    events ? learn(numbers, {}) : learn({}, numbers);
  }
  if (layout_.time_column) {
    learn(rows_.column(*layout_.time_column), {});
  }
  for (std::size_t row = 1; row < rows_.ahead(); ++row) {
    const std::size_t number = layout_.path_column.value_or(0);
    if (layout_.paths == Layout::Paths::rows || (layout_.length > 0 && row % layout_.length == 0) ||
        (layout_.paths == Layout::Paths::numbered &&
         rows_.at(row, number) != rows_.at(row - 1, number))) {
      first_values_.push_back(rows_.at(row, columns[0]));
    }
  }
}

bool TablePaths::in_stretches() const {
  return layout_.paths == Layout::Paths::one && layout_.form != Path::Form::points &&
         law_.most_times == 0;
}

double TablePaths::numbers_in_a_unit() const {
  std::size_t rows = in_stretches() || layout_.paths == Layout::Paths::rows ? 1 : rows_.ahead();
  if (layout_.path_column) {
    const std::vector<double> numbers = rows_.column(*layout_.path_column);
    rows /= std::set(numbers.begin(), numbers.end()).size();
  }
  rows = layout_.length > 0 ? layout_.length : rows;
  return static_cast<double>(
      rows * (layout_.paths == Layout::Paths::rows ? layout_.value_columns.size() : layout_.width));
}

// Simulators often stop at the first event or jump after the horizon, which lies outside the
// window.
bool TablePaths::late(double t) const {
  return layout_.horizon && std::isfinite(t) && t > *layout_.horizon + 0.501 * times_.step(t);
}

void TablePaths::append_time(Path& path, double t) {
  const double before = path.times.empty() ? -laws::infinity : path.times.back();
  // Rounding can make times equal, and six digits do so on a long grid.
  const bool may_tie = layout_.form != Path::Form::snapshots ||
                       (times_.rounded() && times_.significant() >= 5 && !times_.whole());
  if (!std::isfinite(t)) {
    throw Error(fmt::format("the time at {} is {}", rows_.place(), t));
  }
  if (t < before || (t == before && !may_tie)) {
    throw Error(fmt::format("times are out of order at {}: {} follows {}.{}", rows_.place(), t,
                            before,
                            layout_.paths != Layout::Paths::one ? ""
                            : layout_.form == Path::Form::events
                                ? " Event times are needed, not gaps; if a new path begins there, "
                                  "give --path-column or --steps"
                                : " If a new path begins there, give --path-column or --steps"));
  }
  if (late(t)) {
    throw Error(fmt::format("the time {} at {} is beyond --horizon {}", t, rows_.place(),
                            layout_.horizon.value_or(0)));
  }
  if (layout_.form == Path::Form::events &&
      t < layout_.first_time.value_or(in_stretches() && !layout_.horizon ? t : 0)) {
    throw Error(fmt::format("the time {} at {} is before the window opens; see --first-time", t,
                            rows_.place()));
  }
  path.times.push_back(t);
}

void TablePaths::append(Path& path, std::span<const double> row, std::size_t first_value) {
  const auto columns = std::span(layout_.value_columns).subspan(first_value, layout_.width);
  if (layout_.form == Path::Form::events) {
    // NaN pads the shorter paths of a table.
    if (const double t = row[columns[0]]; late(t)) {
      ++late_rows_;
    } else if (!std::isnan(t) || layout_.paths == Layout::Paths::one) {
      append_time(path, t);
    }
    return;
  }
  if (layout_.time_column) {
    if (late(row[*layout_.time_column]) && !path.times.empty()) {
      ++late_rows_;
      return;
    }
    append_time(path, row[*layout_.time_column]);
  }
  for (const std::size_t column : columns) {
    path.values.push_back(row[column]);
  }
}

bool TablePaths::read_numbered(Path& path) {
  const std::size_t column = layout_.path_column.value_or(0);
  const double number = rows_.row()[column];
  if (!std::isfinite(number)) {
    throw Error(fmt::format("the path number at {} is {}", rows_.place(), number));
  }
  if (layout_.number_step && number_ && number > *number_ + *layout_.number_step) {
    *number_ += *layout_.number_step;
    ++empty_paths_;
    return true;
  }
  if (!numbers_.insert(number).second) {
    throw Error(
        fmt::format("path {} comes back at {}; sort the rows by path", number, rows_.place()));
  }
  if (numbers_.size() > 1 << 16) {
    numbers_.erase(std::next(numbers_.begin(), 16));
  }
  number_ = number;
  for (auto row = rows_.row(); !row.empty() && row[column] == number; row = rows_.row()) {
    if (path.values.size() + path.times.size() > most_held) {
      throw Error(
          fmt::format("path {} is too long to hold; test it alone, without its number", number));
    }
    append(path, row, 0);
    rows_.pop();
  }
  return true;
}

void TablePaths::read_whole_table() {
  std::map<double, Path> paths;
  std::size_t held = 0;
  for (auto row = rows_.row(); !row.empty(); row = rows_.row()) {
    held += row.size();
    if (endless_ && held > most_of_endless && layout_.paths == Layout::Paths::columns &&
        !layout_.horizon) {
      layout_.notes.push_back(fmt::format("The paths were cut at {}.", rows_.place()));
      break;
    }
    if (held > most_held) {
      throw Error(fmt::format(
          "{} is too large to hold; put each path's rows together, or each path in a row",
          rows_.table().name));
    }
    for (std::size_t i = 0; i < layout_.value_columns.size(); i += layout_.width) {
      const double number =
          layout_.path_column ? row[*layout_.path_column] : static_cast<double>(i);
      if (!std::isfinite(number)) {
        throw Error(fmt::format("the path number at {} is {}", rows_.place(), number));
      }
      append(paths[number], row, i);
    }
    rows_.pop();
  }
  for (auto& [number, path] : paths) {
    while (layout_.number_step && number_ && number > *number_ + *layout_.number_step &&
           waiting_.size() < most_of_endless) {
      *number_ += *layout_.number_step;
      waiting_.emplace_back();
      ++empty_paths_;
    }
    number_ = number;
    const std::vector<double>& numbers =
        layout_.form == Path::Form::events ? path.times : path.values;
    if (!numbers.empty()) {
      first_values_.push_back(numbers[0]);
    }
    waiting_.push_back(std::move(path));
  }
}

bool TablePaths::read_path(Path& path) {
  if (layout_.paths == Layout::Paths::columns || layout_.paths == Layout::Paths::mixed) {
    if (paths_ == 0) {
      read_whole_table();
    }
    if (waiting_.empty()) {
      return false;
    }
    path = std::move(waiting_.front());
    waiting_.pop_front();
    return true;
  }
  if (rows_.row().empty() || (layout_.paths == Layout::Paths::one && paths_ > 0)) {
    return false;
  }
  if (layout_.paths == Layout::Paths::numbered) {
    return read_numbered(path);
  }
  const std::size_t length = layout_.paths == Layout::Paths::rows      ? 1
                             : layout_.paths == Layout::Paths::stacked ? layout_.length
                             : law_.most_times > 0                     ? law_.most_times + 1
                                                                       : most_held;
  std::size_t taken = 0;
  for (; taken < length && !rows_.row().empty(); ++taken, rows_.pop()) {
    for (std::size_t i = 0; i < layout_.value_columns.size(); i += layout_.width) {
      append(path, rows_.row(), i);
    }
  }
  if (layout_.paths == Layout::Paths::stacked && taken < length) {
    throw Error(fmt::format("{} is cut off: its last path has {} of {} rows", rows_.table().name,
                            taken, length));
  }
  return true;
}

// The only path ends with its rows, or at the first one after the horizon.
bool TablePaths::stretches_end() {
  const auto row = rows_.row();
  const std::optional<std::size_t> time =
      layout_.form == Path::Form::events ? layout_.value_columns[0] : layout_.time_column;
  return row.empty() || (time && late(row[*time]));
}

// Events with one rounded time stay together, so that they can be spread over their cell.
std::uint64_t TablePaths::read_stretch(std::uint64_t wanted, paths::Piece& piece) {
  Path& path = piece.path;
  const bool events = layout_.form == Path::Form::events;
  const std::size_t time = events ? layout_.value_columns[0] : layout_.time_column.value_or(0);
  path = latest_;
  const bool carried = !path.times.empty() || !path.values.empty();
  wanted += carried || events ? 0 : 1;
  std::uint64_t taken = 0;
  for (; !stretches_end(); ++taken) {
    const auto row = rows_.row();
    if (taken >= wanted && (layout_.form == Path::Form::snapshots ||
                            row[time] != path.times.back() || taken > most_of_endless)) {
      break;
    }
    append(path, row, 0);
    rows_.pop();
  }
  if (taken == 0) {
    return 0;
  }
  latest_.times.assign(path.times.end() - (path.times.empty() ? 0 : 1), path.times.end());
  latest_.values.assign(path.values.end() - static_cast<std::ptrdiff_t>(events ? 0 : layout_.width),
                        path.values.end());
  if (events && carried) {
    path.times.erase(path.times.begin());
  }
  piece.first = !std::exchange(begun_, true);
  piece.last = stretches_end();
  if (piece.last && !rows_.row().empty()) {
    layout_.notes.push_back(
        fmt::format("The rows after the horizon, from {}, were left out.", rows_.place()));
  }
  if (events && (carried || !(layout_.first_time || layout_.horizon))) {
    piece.opening.reset();
  }
  return std::max<std::uint64_t>(taken - (carried || events ? 0 : 1), 1);
}

std::uint64_t TablePaths::next(std::uint64_t wanted, paths::Piece& piece) {
  piece = {};
  const std::uint64_t units = in_stretches()          ? read_stretch(wanted, piece)
                              : read_path(piece.path) ? 1
                                                      : 0;
  // Rows that end because the run was stopped say nothing about the rest of their window.
  if (units == 0 || (rows_.holds_all() && stop_.requested())) {
    return 0;
  }
  ++paths_;
  awaited_ -= std::min(awaited_, units);
  finish(piece);
  events_ += piece.path.times.size() + piece.path.values.size() / 2;
  return units;
}

// Empty paths before the first number or after the last explain a shortfall, unless so many in a
// row would have a chance below about exp(-25).
std::uint64_t TablePaths::take_unseen() {
  if (!may_be_empty(layout_) || events_ == 0 || stop_.requested() ||
      static_cast<double>(awaited_) * static_cast<double>(events_) >=
          25 * static_cast<double>(paths_)) {
    return 0;
  }
  unseen_paths_ += awaited_;
  return std::exchange(awaited_, 0);
}

std::vector<std::string> TablePaths::notes() const {
  std::vector<std::string> notes = rows_.table().notes;
  notes.insert(notes.end(), layout_.notes.begin(), layout_.notes.end());
  if (late_rows_ > 0) {
    notes.push_back(fmt::format("{} rows after the horizon were left out.", grouped(late_rows_)));
  }
  if (rows_.table().unterminated) {
    notes.emplace_back("The last line has no line end, so its last number may be cut short.");
  }
  if (empty_paths_ > 0) {
    notes.push_back(
        fmt::format("{} path numbers were skipped, and were read as paths without events.",
                    grouped(empty_paths_)));
  }
  if (unseen_paths_ > 0) {
    notes.push_back(fmt::format(
        "The paths are {} short of the count. Those were taken for empty ones at either end, which "
        "leave no rows, and were not judged.",
        grouped(unseen_paths_)));
  }
  if (opening_marks_ > 0) {
    notes.push_back(fmt::format(
        "A first time of exactly {} was read as the window's opening, and not as an event{}.",
        layout_.first_time.value_or(0),
        opening_marks_ > 1 ? fmt::format(", in {} paths", grouped(opening_marks_)) : ""));
  }
  return notes;
}

}  // namespace assay::process
