#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "assay/error.hpp"
#include "src/process/layout.hpp"
#include "src/spec/spec.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

std::optional<std::string> one_of(const check::Request& request, std::string_view name,
                                  std::initializer_list<std::string_view> choices) {
  auto given = request.text(name);
  if (given && std::ranges::find(choices, *given) == choices.end()) {
    throw Error(fmt::format("--{} must be one of {}, not {}", name, fmt::join(choices, ", "),
                            in_quotes(*given)));
  }
  return given;
}

}  // namespace

std::optional<double> positive_option(const check::Request& request, std::string_view name) {
  const auto value = request.real(name);
  if (value && (!(*value > 0) || std::isinf(*value))) {
    throw Error(fmt::format("--{} must be above 0, not {}", name, *value));
  }
  return value;
}

LayoutOptions::LayoutOptions(const check::Request& request, const Model& law)
    : dt(positive_option(request, "dt")),
      first_time(request.real("first-time")),
      horizon(positive_option(request, "horizon")),
      steps(request.count("steps", 1, simulators::most_moves)),
      paths(one_of(request, "paths", {"one", "rows", "columns"})),
      record(one_of(request, "record", {"snapshots", "jumps"})),
      time_column(request.text("time-column")),
      path_column(request.text("path-column")) {
  for (const std::string& list : request.all("column")) {
    for (const std::string_view name : spec::split_list(list)) {
      columns.emplace_back(name);
    }
  }
  if (law.family == Family::points) {
    request.refuse({"dt", "first-time", "horizon", "steps", "time-column", "record", "paths"},
                   "does not apply to points in the plane");
  } else if (law.family == Family::diffusion || law.family == Family::chain) {
    request.refuse({"horizon", "record"}, "is for data of jumps or events");
  } else if (dt) {
    request.refuse({"horizon"},
                   "is for jumps or events, but --dt says that the data are snapshots");
    if (record == "jumps") {
      throw Error("--record jumps needs the time of each jump, not --dt");
    }
  }
  if (path_column || steps) {
    request.refuse({"paths"}, "cannot be combined with --path-column or --steps");
  }
  if (path_column) {
    request.refuse({"steps"}, "cannot be combined with --path-column");
  }
}

}  // namespace assay::process
