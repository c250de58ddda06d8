#include "src/subjects/process/drawing.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <bit>
#include <cmath>

#include "assay/error.hpp"
#include "src/judge/randomness.hpp"
#include "src/subjects/process/built_ins.hpp"
#include "src/subjects/process/layout.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

std::vector<double> even_grid(const subjects::Request& request, const Model& model) {
  std::optional<double> dt = positive_option(request, "dt");
  std::optional<double> horizon = positive_option(request, "horizon");
  const auto asked = request.count("steps", 1, processes::most_moves);
  if (!dt && model.family == Family::chain && !(horizon && asked)) {
    dt = 1;
  }
  auto steps = static_cast<double>(asked.value_or(model.steps));
  if (dt && (horizon || (model.ends && !asked))) {
    const double ratio = horizon.value_or(model.horizon) / *dt;
    steps = std::floor(ratio * (1 + 1e-5));
    if (steps < 1 || steps > static_cast<double>(processes::most_moves) ||
        (horizon &&
         (ratio - steps > 1e-5 * ratio ||
          steps != static_cast<double>(asked.value_or(static_cast<std::uint64_t>(steps)))))) {
      throw Error(fmt::format(
          "the horizon is {:.6g} times --dt; it must be a whole number of steps, from 1 to 1e8{}",
          ratio, asked ? ", and agree with --steps" : ""));
    }
  }
  // More steps make a longer path, unless its end is fixed.
  const double step = dt                      ? *dt
                      : horizon || model.ends ? horizon.value_or(model.horizon) / steps
                                              : model.horizon / static_cast<double>(model.steps);
  std::vector<double> times(static_cast<std::size_t>(steps) + 1);
  for (std::size_t k = 0; k < times.size(); ++k) {
    times[k] = static_cast<double>(k) * step;
  }
  return times;
}

void write_row(std::string& out, std::span<const double> row, bool text) {
  if (text) {
    fmt::format_to(std::back_inserter(out), "{}\n", fmt::join(row, ","));
    return;
  }
  for (const double value : row) {
    for (int shift = 0; shift < 64; shift += 8) {
      out += static_cast<char>(std::bit_cast<std::uint64_t>(value) >> shift);
    }
  }
}

// A path of jumps ends with its last state once more, at the horizon.
void write_path(std::string& out, double number, Path path, std::size_t width, bool text) {
  if (path.form == Path::Form::jumps) {
    path.times.push_back(path.horizon.value_or(0));
    const std::vector<double> last(path.values.end() - static_cast<std::ptrdiff_t>(width),
                                   path.values.end());
    path.values.insert(path.values.end(), last.begin(), last.end());
  }
  std::vector<double> row;
  for (std::size_t k = 0; k < (width == 0 ? path.times.size() : path.values.size() / width); ++k) {
    row = {number};
    if (!path.times.empty()) {
      row.push_back(path.times[k]);
    }
    std::ranges::copy(std::span(path.values).subspan(k * width, width), std::back_inserter(row));
    write_row(out, row, text);
  }
}

}  // namespace

Drawing::Drawing(const subjects::Request& request, const Model& model) {
  const bool snapshots = request.has("dt") || request.has("steps") || request.has("at");
  if (model.family == Family::points) {
    request.refuse({"dt", "steps", "horizon", "at"}, "does not apply to points in the plane");
    form = Path::Form::points;
  } else if (!snapshots && model.simulator.until) {
    form = model.family == Family::events ? Path::Form::events : Path::Form::jumps;
    horizon = positive_option(request, "horizon").value_or(model.horizon);
  } else if (const auto list = request.text("at")) {
    request.refuse({"dt", "steps", "horizon"}, "cannot be combined with --at");
    const bool bracketed = list->starts_with('[') && list->ends_with(']');
    const std::string items = bracketed ? list->substr(1, list->size() - 2) : *list;
    for (const std::string_view item : spec::split_list(items)) {
      times.push_back(spec::parse_number("--at", item));
    }
  } else {
    times = even_grid(request, model);
  }
}

PathSampler Drawing::sampler(const Process& process) const {
  return form == Path::Form::points      ? process.points()
         : form == Path::Form::snapshots ? process.at(times)
                                         : process.until(horizon);
}

std::string Drawing::words() const {
  if (form == Path::Form::snapshots) {
    return fmt::format("{} snapshots to time {:.6g}", times.size(), times.back());
  }
  return form == Path::Form::points
             ? "points"
             : fmt::format("{} to time {:.6g}", form == Path::Form::jumps ? "jumps" : "events",
                           horizon);
}

void emit_paths(const subjects::Request& request, const Options& options, const EmitOptions& amount,
                const subjects::Sink& sink) {
  request.refuse({"exec", "input"}, "is not for a built-in process");
  const Process process(request.subject());
  const Drawing drawing(request, process.model());
  const PathSampler draw = drawing.sampler(process);
  const bool events = drawing.form == Path::Form::events;
  const std::size_t width = events ? 0 : process.dimension();
  if (amount.announce) {
    amount.announce(fmt::format("--law {}{}", shell_word(process.name()),
                                events ? fmt::format(" --horizon {}", drawing.horizon) : ""));
  }
  std::string out;
  if (amount.text) {
    out = drawing.form == Path::Form::points
              ? "path,x,y\n"
              : fmt::format("path,time{}{}\n", events ? "" : ",",
                            fmt::join(built_in::coordinate_names(width), ","));
  }
  Generator generator = judge::job_generator(options, 1);
  for (std::uint64_t number = 1; number <= amount.count.value_or(number); ++number) {
    write_path(out, static_cast<double>(number), draw(generator), width, amount.text);
    if (out.size() >= 1 << 16 && !sink(std::exchange(out, {}))) {
      return;
    }
  }
  sink(out);
}

}  // namespace assay::process
