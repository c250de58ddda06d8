// From the rows of one path to a piece, with its times and its window.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "assay/error.hpp"
#include "src/subjects/process/table_paths.hpp"

namespace assay::process {
namespace {

// A row that repeats the state is no jump. Simulation by uniformisation writes such rows.
void drop_repeats(Path& path, std::size_t width) {
  const auto state = [&](std::size_t k) {
    return std::span(path.values).subspan(k * width, width);
  };
  std::size_t kept = 1;
  for (std::size_t k = 1; k < path.times.size(); ++k) {
    if (!std::ranges::equal(state(k), state(kept - 1))) {
      std::ranges::move(state(k), state(kept).begin());
      path.times[kept++] = path.times[k];
    }
  }
  path.times.resize(kept);
  path.values.resize(kept * width);
}

}  // namespace

// Where the law fixes the start and the data do not begin with it, they have left it out.
void TablePaths::find_first_time(const Path& path) {
  const auto& start = law_.claim.start ? law_.claim.start : law_.pinned;
  const auto close = [&](double a, double b) {
    return std::abs(a - b) <= (values_.whole() ? 0 : values_.step(a)) + 1e-9;
  };
  bool later =
      start && !std::ranges::equal(std::span(path.values).first(start->size()), *start, close);
  // In a chain a first step may also lead back to the start, so the other paths are asked too.
  for (const double first : first_values_) {
    later = later || (start && !close(first, start->front()));
  }
  // A bridge from another start is known by its length.
  const std::size_t states = path.values.size() / layout_.width;
  if (law_.ends && static_cast<double>(states) * layout_.dt > law_.horizon * (1 + 1e-5)) {
    later = false;
  }
  layout_.first_time = later ? layout_.dt : 0;
  if (later) {
    layout_.notes.push_back(
        fmt::format("The data do not begin with the law's start, so their first time was taken to "
                    "be {}; see --first-time.",
                    layout_.dt));
  }
}

// The step is the horizon over the number of steps, which is one more if the start is left out.
void TablePaths::fill_horizon(const Path& path) {
  const std::size_t states = path.values.size() / layout_.width;
  if (states_ > 0 ? states != states_ : states < 2) {
    throw Error(fmt::format(
        "--horizon gives the step only if the paths of {} have one length, above 1; give --dt",
        rows_.table().name));
  }
  if (std::exchange(states_, states) > 0) {
    return;
  }
  const double horizon = layout_.horizon.value_or(1);
  const bool shared_start =
      std::ranges::all_of(first_values_, [&](double first) { return first == path.values[0]; });
  if (!layout_.first_time && !shared_start && !law_.claim.start && !law_.pinned &&
      !law_.claim.unconditional) {
    throw Error(fmt::format(
        "the paths of {} share no start, so they may begin at time 0 or one step later; give "
        "--first-time 0, or --dt in place of --horizon",
        rows_.table().name));
  }
  if (!layout_.first_time && (!shared_start || first_values_.size() < 2)) {
    layout_.dt = horizon / static_cast<double>(states);
    find_first_time(path);
  }
  layout_.first_time = layout_.first_time.value_or(0);
  layout_.dt = (horizon - *layout_.first_time) / static_cast<double>(states - 1);
  if (!(layout_.dt > 0)) {
    throw Error("--first-time must be below --horizon");
  }
  layout_.notes.push_back(
      fmt::format("Steps of {:.6g} take each path to time {}.", layout_.dt, horizon));
}

// A first time that is exactly the opening marks it if all paths begin so, or if rounding could
// hardly have put an event there.
bool TablePaths::marks_opening(const Path& path) {
  if (!marks_opening_) {
    const double first = path.times[0];
    marks_opening_ =
        first_values_.size() > 2
            ? std::ranges::all_of(first_values_, [&](double other) { return other == first; })
            : path.times.back() - first >
                  300 * times_.step(first) * static_cast<double>(path.times.size());
  }
  return *marks_opening_;
}

void TablePaths::settle_window(paths::Piece& piece) {
  Path& path = piece.path;
  const std::size_t n = path.times.size();
  const std::size_t d = layout_.width;
  if (piece.last) {
    path.horizon = layout_.horizon;
  }
  if (path.form == Path::Form::events) {
    if (piece.opening) {
      piece.opening = layout_.first_time.value_or(0);
      if (n > 0 && path.times[0] == piece.opening && marks_opening(path)) {
        path.times.erase(path.times.begin());
        ++opening_marks_;
      }
    }
  } else if (piece.last && n > 1 &&
             std::ranges::equal(std::span(path.values).last(d),
                                std::span(path.values).last(2 * d).first(d)) &&
             (law_.family != Family::sums || path.times.back() >= layout_.horizon.value_or(0))) {
    path.horizon = path.horizon.value_or(path.times.back());
    path.times.pop_back();
    path.values.resize(path.values.size() - d);
  }
  if (law_.family == Family::jumps) {
    drop_repeats(path, d);
  }
  if (!in_stretches() && !lengths_.allow(path)) {
    throw Error(
        fmt::format("the paths of {} differ in length, so the wait that each window cuts off "
                    "matters; give --horizon",
                    rows_.table().name));
  }
}

void TablePaths::learn(std::span<const double> times, std::span<const double> values) {
  if (!may_count(law_.family)) {
    value_learner_.expect_reals();
  }
  time_learner_.observe(times);
  value_learner_.observe(values);
  times_ = time_learner_.result();
  values_ = value_learner_.result();
  // Half floats may overflow before enough of them have been seen to tell their type.
  if (const precision::Precision& stored = rows_.table().precision;
      stored.half() && stored.digits == 0 && !may_count(law_.family)) {
    values_.type = std::max(values_.type, stored.type);
  }
  // Values that are all one number show nothing of their rounding, so the coarsest that fits
  // counts.
  if (!varied_ && !values.empty() && !may_count(law_.family)) {
    const double only = only_value_.value_or(values[0]);
    only_value_ = only;
    varied_ = std::ranges::count(values, only) < std::ssize(values);
    if (!varied_ && only == 0) {
      values_ = rows_.table().precision;
    } else if (!varied_ && precision::grid_of(precision::Type::bf16).nearest(only) == only) {
      values_ = {.type = precision::Type::bf16};
    }
  }
}

void TablePaths::finish(paths::Piece& piece) {
  Path& path = piece.path;
  path.form = layout_.form;
  learn(path.times, path.values);
  const bool counts = values_.whole() && may_count(law_.family);
  if (const double limit = value_learner_.lost_from(); counts && limit > 0) {
    throw Error(
        fmt::format("the counts in {} have lost their last digits from {:.0f} on; write them as "
                    "integers, not as floats or with %g",
                    rows_.table().name, limit));
  }
  piece.times = times_;
  piece.values = values_;
  if (path.form == Path::Form::jumps || path.form == Path::Form::events) {
    settle_window(piece);
  } else if (layout_.time_column) {
    even_out(piece);
  } else if (path.form == Path::Form::snapshots) {
    if (layout_.fills_horizon) {
      fill_horizon(path);
    } else if (!layout_.first_time) {
      find_first_time(path);
    }
    path.times.resize(path.values.size() / layout_.width);
    for (std::size_t k = 0; k < path.times.size(); ++k) {
      path.times[k] = layout_.first_time.value_or(0) + static_cast<double>(steps_ + k) * layout_.dt;
    }
    steps_ += in_stretches() ? path.times.size() - 1 : 0;
  }
  if (law_.family == Family::events && path.form == Path::Form::snapshots && paths_ == 1 &&
      !std::ranges::is_sorted(path.values)) {
    throw Error(
        fmt::format("the counts in {} fall, but snapshots of a Poisson process are running totals; "
                    "event times take no --dt",
                    rows_.table().name));
  }
}

}  // namespace assay::process
