#include "src/subjects/process/columns.hpp"

#include <fmt/format.h>

#include "assay/error.hpp"
#include "src/subjects/process/layout_detection.hpp"
#include "src/subjects/process/shapes.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

constexpr std::string_view counter_note = "A column that counts 1, 2, 3 was left out.";

class ColumnFinder {
 public:
  ColumnFinder(RowReader& rows, LayoutOptions& options, const Model& law, Layout& layout)
      : rows_(rows),
        table_(rows.table()),
        options_(options),
        law_(law),
        d_(law.claim.dimension),
        layout_(layout) {}

  void find() {
    if (options_.flat) {
      rows_.fold(d_);
    } else {
      fold_raw_input();
      take_numeric_header();
    }
    take_named_columns();
    drop_row_labels();
    if (!options_.columns.empty()) {
      return;
    }
    if (options_.paths != "rows") {
      drop_row_numbers();
      guess_path_column();
    }
    if (law_.family != Family::points) {
      guess_time_column();
    }
  }

 private:
  [[nodiscard]] std::vector<double> first_path(std::size_t column) const {
    return first_path_in(rows_, layout_, options_, column);
  }

  // The times are known without a column for them.
  [[nodiscard]] bool gridded() const {
    return options_.dt || (options_.horizon && law_.family == Family::diffusion);
  }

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
      options_.paths = "rows";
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
      numbers = !gridded() && law_.family != Family::chain && !events;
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

  // A heading such as "id" may stand over a label for each row of one path.
  void drop_row_labels() {
    if (!layout_.path_column || options_.path_column || !table_.has_header) {
      return;
    }
    const std::vector<double> labels = rows_.column(*layout_.path_column);
    if (labels.size() < 8 || !shapes::rising(labels) ||
        shapes::runs(labels).size() < labels.size()) {
      return;
    }
    // Without times, the rows beyond these may bring each path's next step.
    bool one_path = rows_.holds_all();
    if (law_.family == Family::points) {
      // At most 1 / e of patterns have just one point.
      one_path = labels.size() >= 24 && shapes::even(labels);
    } else if (layout_.time_column || (law_.family == Family::events && !free().empty())) {
      one_path =
          shapes::climbs(rows_.column(layout_.time_column ? *layout_.time_column : free()[0]));
    }
    if (one_path) {
      layout_.notes.push_back(fmt::format("Column {} labels each row, and was left out.",
                                          in_quotes(table_.headings[*layout_.path_column])));
      layout_.path_column.reset();
    }
  }

  // A column that counts the rows gives their times, unless times or path numbers come after it.
  void drop_row_numbers() {
    if (layout_.time_column || free().size() <= d_ + 1 || rows_.ahead() < 8 ||
        !shapes::counts_up(rows_.column(free()[0]))) {
      return;
    }
    const std::vector<double> second = first_path(free()[1]);
    const std::vector<double> last = first_path(free().back());
    if (!shapes::climbs(second) || second.size() < 8) {
      return;
    }
    const bool real_states = law_.family == Family::diffusion;
    const bool uneven_times = !gridded() && law_.family != Family::chain && !shapes::whole(second);
    const bool path_numbers = shapes::whole(second) && !shapes::whole(last) &&
                              shapes::runs(second).size() < second.size();
    if (shapes::even(second) || path_numbers ||
        (uneven_times && (!real_states || (second.size() >= 30 && !shapes::rising(last))))) {
      take_first();
      layout_.notes.emplace_back(counter_note);
    } else if (uneven_times && free().size() == d_ + 2) {
      throw Error(fmt::format(
          "the times of {} may be in either of its first two columns; give --time-column",
          table_.name));
    }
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
    } else if (!gridded() && law_.family != Family::chain) {
      // Nothing else can give the times. If some are out of order, the reader says where.
      std::size_t falls = 0;
      for (std::size_t k = 1; k < first.size(); ++k) {
        falls += first[k] < first[k - 1] ? 1U : 0U;
      }
      is_time = layout_.path_column || (4 * falls <= first.size() && !shapes::constant(first));
    } else if (numbers && (layout_.dt != 1 || options_.horizon || free().size() > d_ + 1)) {
      is_time = false;
    }
    if (is_time && options_.paths != "rows") {
      layout_.time_column = take_first();
    } else if (numbers) {
      take_first();
      layout_.notes.emplace_back(counter_note);
    }
  }

  RowReader& rows_;
  const input::Table& table_;
  LayoutOptions& options_;
  const Model& law_;
  std::size_t d_;
  Layout& layout_;
};

}  // namespace

void find_columns(RowReader& rows, LayoutOptions& options, const Model& law, Layout& layout) {
  ColumnFinder(rows, options, law, layout).find();
}

}  // namespace assay::process
