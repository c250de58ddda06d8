#include "src/subjects/process/layout.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <array>
#include <utility>

#include "assay/error.hpp"
#include "src/subjects/process/columns.hpp"
#include "src/subjects/process/layout_detection.hpp"
#include "src/subjects/process/path_numbers.hpp"
#include "src/subjects/process/shapes.hpp"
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
    find_columns(rows_, options_, law_, layout_);
    find_form();
    arrange();
    check_sums();
    check_dt();
    describe();
    number_paths(rows_, options_, layout_);
    return std::move(layout_);
  }

 private:
  [[nodiscard]] std::vector<std::size_t>& free() { return layout_.value_columns; }

  [[nodiscard]] std::vector<double> first_path(std::size_t column) const {
    return first_path_in(rows_, layout_, options_, column);
  }

  void find_form() {
    const bool diffusion = law_.family == Family::diffusion;
    if (law_.family == Family::points) {
      layout_.form = Form::points;
    } else if (diffusion && options_.horizon && !options_.dt && !layout_.time_column) {
      layout_.fills_horizon = true;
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
    if (layout_.form == Form::snapshots && options_.horizon && !diffusion) {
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
          "{} has {} columns of values, but the law needs {}; choose them with --column{}",
          table_.name, values, d_,
          values == rows_.width() ? ", or read one path line by line with --column all" : ""));
    }
    if (!options_.paths && !layout_.path_column && values == rows_.width() && d_ == 1 &&
        wraps(rows_.values_ahead(), values, law_.family == Family::events)) {
      throw Error(fmt::format(
          "each row of {} seems to go on from the one before; give --column all for one path, or "
          "--paths rows",
          table_.name));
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
    } else if (options_.paths == "rows") {
      layout_.paths = Paths::rows;
    } else if (values > d_) {
      layout_.paths = options_.paths || layout_.time_column
                          ? Paths::columns
                          : direction_of(rows_, layout_, law_.family == Family::events);
    } else if (layout_.fills_horizon) {
      layout_.paths = Paths::columns;  // Its step is known only when all of it has been read.
    }
    if (layout_.paths == Paths::rows && layout_.time_column) {
      throw Error("paths in rows cannot have a time column; give --dt");
    }
  }

  // Raw values that were folded into rows have fewer headings than columns.
  [[nodiscard]] std::string name(std::size_t column) const {
    return table_.has_header ? in_quotes(table_.headings[column]) : std::to_string(column + 1);
  }

  void check_sums() {
    if (law_.family != Family::sums || layout_.form != Form::jumps) {
      return;
    }
    constexpr std::array<std::string_view, 5> names{"jump", "size", "jump_size", "increment",
                                                    "mark"};
    const std::size_t column = free().front();
    const bool named = table_.has_header && options_.columns.empty() &&
                       std::ranges::find(names, lower_case(table_.headings[column])) != names.end();
    if (named || holds_sizes(first_path(column))) {
      throw Error(fmt::format(
          "column {} of {} seems to hold the size of each jump; give their running sum, after a "
          "first row with the start{}",
          name(column), table_.name, named ? ". If it is that sum, name it with --column" : ""));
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
    if (options_.flat) {
      words += ", line by line";
    }
    if (layout_.time_column) {
      words += ", with times in column " + name(*layout_.time_column);
    } else if (layout_.form == Form::snapshots && !layout_.fills_horizon) {
      words += fmt::format(", with steps of {}", layout_.dt);
    }
    layout_.notes.push_back(words + ".");
  }

  RowReader& rows_;
  const input::Table& table_;
  LayoutOptions options_;
  const Model& law_;
  std::size_t d_;
  Layout layout_;
};

}  // namespace

Layout find_layout(RowReader& rows, const LayoutOptions& options, const Model& law) {
  return LayoutFinder(rows, options, law).find();
}

}  // namespace assay::process
