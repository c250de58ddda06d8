#include "src/process/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <utility>

#include "assay/error.hpp"
#include "src/process/clues.hpp"
#include "src/process/shapes.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

using Paths = Layout::Paths;
using Form = Path::Form;

class LayoutFinder {
 public:
  LayoutFinder(RowReader& rows, LayoutOptions options, const Model& law)
      : rows_(rows),
        table_(rows.table()),
        options_(std::move(options)),
        law_(law),
        d_(law.claim.dimension) {}

  Layout find() {
    layout_.first_time = options_.first_time;
    layout_.horizon = options_.horizon;
    layout_.dt = options_.dt.value_or(1);
    layout_.width = d_;
    if (rows_.ahead() == 0) {
      throw Error(fmt::format("{} holds no numbers", table_.name));
    }
    fold_raw_input();
    take_numeric_header();
    take_named_columns();
    if (options_.columns.empty() && options_.paths != "rows") {
      guess_path_column();
    }
    if (options_.columns.empty() && law_.family != Family::points) {
      guess_time_column();
    }
    find_form();
    arrange();
    check_dt();
    describe();
    return std::move(layout_);
  }

 private:
  [[nodiscard]] std::vector<std::size_t>& free() { return layout_.value_columns; }

  std::size_t take_first() {
    const std::size_t column = free().front();
    free().erase(free().begin());
    return column;
  }

  [[nodiscard]] bool raw() const {
    return table_.format != "text" && table_.shape.empty() && !table_.format.starts_with("npy");
  }

  // Raw values have no rows. What `assay emit` writes is known by its path numbers and times.
  void fold_raw_input() {
    if (!raw()) {
      return;
    }
    const bool events = law_.family == Family::events && !options_.dt;
    const bool timed = law_.family != Family::points;
    for (const std::size_t width : {d_ + (timed ? 2 : 1), events ? std::size_t{2} : 0}) {
      if (width > 0 && looks_emitted(rows_, width, timed)) {
        layout_.path_column = 0;
        layout_.time_column = timed ? std::optional<std::size_t>(1) : std::nullopt;
        return;
      }
    }
    const bool needs_times =
        (law_.family == Family::jumps || law_.family == Family::sums) && !options_.dt;
    rows_.fold(d_ + (options_.path_column ? 1 : 0) +
               ((options_.time_column && !events) || needs_times ? 1 : 0));
  }

  // A first row that is evenly spaced names the columns, as pandas does, or gives their times.
  void take_numeric_header() {
    const std::vector<double> top(rows_.row().begin(), rows_.row().end());
    if (table_.format != "text" || table_.has_header || !options_.columns.empty() ||
        rows_.ahead() < 2 || !shapes::even(top) ||
        (shapes::whole(top) && top.size() < 32 && shapes::whole(rows_.column(top.size() - 1))) ||
        (top.size() < 8 && (!shapes::counts_up(top) || top[0] != 0 || rows_.at(1, 0) == 0))) {
      return;
    }
    rows_.pop();
    if (shapes::counts_up(top)) {
      layout_.notes.emplace_back("The first row was read as the columns' numbers.");
      return;
    }
    const double step = (top.back() - top[0]) / static_cast<double>(top.size() - 1);
    if (std::abs(step / options_.dt.value_or(step) - 1) > 1e-3 || options_.first_time) {
      throw Error(
          fmt::format("the first row of {} holds times from {} in steps of {:.6g}; leave out --dt "
                      "and --first-time",
                      table_.name, top[0], step));
    }
    options_.paths = "rows";
    options_.dt = layout_.dt = step;
    layout_.first_time = top[0];
    layout_.notes.emplace_back("The first row was read as times.");
  }

  [[nodiscard]] std::size_t column_named(const std::string& name) const {
    for (std::size_t i = 0; i < rows_.width() && raw(); ++i) {
      if (name == std::to_string(i + 1)) {
        return i;
      }
    }
    return table_.column(name);
  }

  void take_named_columns() {
    if (options_.path_column) {
      layout_.path_column = column_named(*options_.path_column);
    } else if (!layout_.path_column) {
      layout_.path_column = options_.headed_path_column(table_);
    }
    if (options_.time_column) {
      layout_.time_column = column_named(*options_.time_column);
    } else if (!layout_.time_column && law_.family != Family::points) {
      layout_.time_column = LayoutOptions::headed_time_column(table_);
    }
    for (const std::string& name : options_.columns) {
      free().push_back(column_named(name));
    }
    for (std::size_t i = 0; i < rows_.width() && options_.columns.empty(); ++i) {
      if (i != layout_.path_column && i != layout_.time_column) {
        free().push_back(i);
      }
    }
    // A column that names each row names a path that lies in it.
    if (layout_.path_column && !layout_.time_column && free().size() > d_ + 1 &&
        shapes::runs(rows_.column(*layout_.path_column)).size() == rows_.ahead()) {
      layout_.path_column.reset();
      in_rows_ = true;
    }
  }

  void guess_path_column() {
    const bool events = law_.family == Family::events;
    const std::size_t needed = events && layout_.time_column ? 0 : d_;
    if (layout_.path_column || options_.paths || options_.steps || free().size() <= needed ||
        free().size() > d_ + 2) {
      return;
    }
    const std::vector<double> first = rows_.column(free().front());
    const std::vector<std::size_t> runs = shapes::runs(first);
    if (!shapes::whole(first) || runs.size() == first.size() || !shapes::rising(first)) {
      return;
    }
    const bool regular =
        runs.size() > 2 &&
        std::all_of(runs.begin(), runs.end() - 1, [&](std::size_t run) { return run == runs[0]; });
    bool numbers = !shapes::whole(rows_.column(free().back())) || regular;
    if (runs.size() == 1) {
      numbers = !options_.dt && law_.family != Family::chain && !events;
    } else if (layout_.time_column || free().size() == d_ + 2) {
      numbers =
          shapes::restarts(rows_.column(layout_.time_column.value_or(free()[needed == 0 ? 0 : 1])),
                           first) ||
          (regular && !layout_.time_column);
    }
    if (numbers) {
      layout_.path_column = take_first();
    } else if (free().size() == d_ + 1 && !layout_.time_column && !events) {
      throw Error(
          fmt::format("the first column of {} may number the paths or hold values; give "
                      "--path-column 1, --time-column 1, "
                      "--paths rows or --paths columns",
                      table_.name));
    }
  }

  // The rows of the first path, in one column.
  [[nodiscard]] std::vector<double> first_path(std::size_t column) const {
    std::vector<double> values;
    const std::size_t end = options_.steps             ? *options_.steps + 1
                            : table_.shape.size() == 3 ? table_.shape[1]
                                                       : rows_.ahead();
    for (std::size_t row = 0; row < std::min(end, rows_.ahead()); ++row) {
      if (!layout_.path_column ||
          rows_.at(row, *layout_.path_column) == rows_.at(0, *layout_.path_column)) {
        values.push_back(rows_.at(row, column));
      }
    }
    return values;
  }

  void guess_time_column() {
    if (free().size() <= d_ - (law_.family == Family::events && layout_.time_column ? 1 : 0)) {
      return;
    }
    const std::vector<double> first = first_path(free().front());
    if (layout_.time_column) {
      if (shapes::counts_up(first) && free().front() < *layout_.time_column) {
        take_first();
      }
      return;
    }
    const bool numbers = shapes::counts_up(first);
    bool is_time = shapes::even(first);
    if (law_.family == Family::events && !options_.dt) {
      is_time = free().size() == 2 && shapes::whole(first_path(free()[1])) &&
                (is_time || !shapes::whole(first));
    } else if (!options_.dt && law_.family != Family::chain) {
      // Nothing else can give the times. If some are out of order, the reader says where.
      std::size_t falls = 0;
      for (std::size_t k = 1; k < first.size(); ++k) {
        falls += first[k] < first[k - 1] ? 1U : 0U;
      }
      is_time = layout_.path_column || (4 * falls <= first.size() && !shapes::constant(first));
    } else if (numbers && (layout_.dt != 1 || free().size() > d_ + 1)) {
      is_time = false;
    }
    if (is_time && options_.paths != "rows") {
      layout_.time_column = take_first();
    } else if (numbers) {
      take_first();
      layout_.notes.emplace_back("A column that counts 1, 2, 3 was left out.");
    }
  }

  void find_form() {
    if (law_.family == Family::points) {
      layout_.form = Form::points;
    } else if (law_.family == Family::events && !options_.dt && !counts_at_times()) {
      layout_.form = Form::events;
      if (layout_.time_column) {
        free() = {*std::exchange(layout_.time_column, std::nullopt)};
      }
    } else if (!layout_.time_column && !options_.dt && law_.family != Family::chain) {
      throw Error(
          fmt::format("the times of {} are unknown; give --dt for an even grid, or --time-column",
                      table_.name));
    } else if (layout_.time_column && !options_.dt &&
               (law_.family == Family::jumps || law_.family == Family::sums) &&
               (options_.record
                    ? options_.record == "jumps"
                    : law_.family == Family::sums ||
                          lists_jumps(rows_, layout_, first_path(*layout_.time_column)))) {
      layout_.form = Form::jumps;
    }
    if (layout_.form == Form::snapshots && options_.horizon) {
      throw Error(fmt::format(
          "--horizon is for jumps or events, but {} seems to hold snapshots; see --record",
          table_.name));
    }
    if (layout_.time_column && options_.first_time) {
      throw Error("--first-time is for data without a time column, and for event times");
    }
  }

  // Whether a column beside the times holds running totals, and not just the number of each event.
  bool counts_at_times() {
    if (!layout_.time_column || free().empty()) {
      return false;
    }
    const std::vector<double> values = first_path(free().front());
    return options_.record
               ? options_.record == "snapshots"
               : shapes::whole(values) && shapes::rising(values) && !shapes::counts_up(values) &&
                     (values.size() > 2 || shapes::even(first_path(*layout_.time_column)));
  }

  void arrange() {
    const std::size_t values = free().size();
    const bool whole_states = values > 0 && values % d_ == 0;
    const bool single = layout_.path_column || options_.steps || table_.shape.size() == 3 ||
                        options_.paths == "one" || layout_.form == Form::points ||
                        layout_.form == Form::jumps;
    if (!whole_states || (single && values != d_)) {
      throw Error(fmt::format(
          "{} has {} columns of values, but the law needs {}; choose them with --column",
          table_.name, values, d_));
    }
    if (layout_.path_column) {
      const std::vector<double> numbers = rows_.column(*layout_.path_column);
      const bool lone =
          shapes::runs(numbers).size() == numbers.size() && layout_.form == Form::snapshots;
      layout_.paths = shapes::grouped(numbers) && !lone ? Paths::numbered : Paths::mixed;
    } else if (options_.steps || table_.shape.size() == 3) {
      layout_.paths = Paths::stacked;
      layout_.length = options_.steps ? *options_.steps + (layout_.form == Form::events ? 0 : 1)
                                      : table_.shape[1];
    } else if (options_.paths == "rows" || in_rows_) {
      layout_.paths = Paths::rows;
    } else if (values > d_) {
      layout_.paths = options_.paths || layout_.time_column
                          ? Paths::columns
                          : direction_of(rows_, layout_, law_.family == Family::events);
    }
    if (layout_.paths == Paths::rows && layout_.time_column) {
      throw Error("paths in rows cannot have a time column; give --dt");
    }
  }

  void check_dt() {
    if (!layout_.time_column || !options_.dt) {
      return;
    }
    const std::vector<double> times = first_path(*layout_.time_column);
    const double step = (times.back() - times[0]) / static_cast<double>(times.size() - 1);
    // Times that are out of order get the reader's message, which has their place.
    if (times.size() > 2 && shapes::rising(times) &&
        (!shapes::even(times) || std::abs(step / *options_.dt - 1) > 1e-3)) {
      throw Error(fmt::format(
          "--dt is {}, but the time column of {} has {}steps of {:.6g}; leave out --dt, "
          "or choose other columns with --column",
          *options_.dt, table_.name, shapes::even(times) ? "" : "uneven ", step));
    }
  }

  void describe() {
    const auto name = [&](std::size_t column) {
      return table_.has_header ? in_quotes(table_.headings[column]) : std::to_string(column + 1);
    };
    constexpr std::array forms{"snapshots", "jumps", "event times", "points"};
    constexpr std::array arrangements{"one path",
                                      "",
                                      "",
                                      "paths one after another",
                                      "a path in each row",
                                      "a path in each column"};
    std::string words =
        fmt::format("Read as {}: {}", forms[static_cast<std::size_t>(layout_.form)],
                    layout_.path_column ? "paths numbered by column " + name(*layout_.path_column)
                                        : arrangements[static_cast<std::size_t>(layout_.paths)]);
    if (layout_.time_column) {
      words += ", with times in column " + name(*layout_.time_column);
    } else if (layout_.form == Form::snapshots) {
      words += fmt::format(", with steps of {}", layout_.dt);
    }
    layout_.notes.push_back(words + ".");
  }

  RowReader& rows_;
  const input::Table& table_;
  LayoutOptions options_;
  const Model& law_;
  std::size_t d_;
  bool in_rows_ = false;
  Layout layout_;
};

}  // namespace

Layout find_layout(RowReader& rows, const LayoutOptions& options, const Model& law) {
  return LayoutFinder(rows, options, law).find();
}

}  // namespace assay::process
