#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "assay/error.hpp"
#include "src/spec/spec.hpp"
#include "src/subjects/process/layout.hpp"
#include "src/support/text.hpp"

namespace assay::process {
namespace {

std::optional<std::string> one_of(const subjects::Request& request, std::string_view name,
                                  std::initializer_list<std::string_view> choices) {
  auto given = request.text(name);
  if (given && std::ranges::find(choices, *given) == choices.end()) {
    throw Error(fmt::format("--{} must be one of {}, not {}", name,
                            fmt::join(choices.begin(), choices.end(), ", "), in_quotes(*given)));
  }
  return given;
}

std::optional<std::size_t> headed(const input::Table& table,
                                  std::initializer_list<std::string_view> names) {
  for (std::size_t i = 0; i < table.headings.size() && table.has_header; ++i) {
    if (std::ranges::find(names, lower_case(table.headings[i])) != names.end()) {
      return i;
    }
  }
  return {};
}

}  // namespace

std::optional<double> positive_option(const subjects::Request& request, std::string_view name) {
  const auto value = request.real(name);
  if (value && (!(*value > 0) || std::isinf(*value))) {
    throw Error(fmt::format("--{} must be above 0, not {}", name, *value));
  }
  return value;
}

LayoutOptions::LayoutOptions(const subjects::Request& request, const Model& law)
    : dt(positive_option(request, "dt")),
      first_time(request.real("first-time")),
      horizon(positive_option(request, "horizon")),
      steps(request.count("steps", 1, processes::most_moves)),
      paths(one_of(request, "paths", {"one", "rows", "columns"})),
      record(one_of(request, "record", {"snapshots", "jumps"})),
      time_column(request.text("time-column")),
      path_column(request.text("path-column")),
      skipped(one_of(request, "skipped", {"empty", "unused"})),
      flat(request.text("column") == "all") {
  for (const std::string& list : request.all("column")) {
    for (const std::string_view name : spec::split_list(list)) {
      columns.emplace_back(name);
    }
  }
  if (flat) {
    columns.clear();
    request.refuse({"time-column", "path-column"}, "cannot be combined with --column all");
    if (paths.value_or("one") != "one") {
      throw Error(
          "--column all reads one path, or with --steps several in turn; leave out --paths");
    }
  }
  if (law.family != Family::events && law.family != Family::points) {
    request.refuse({"skipped"}, "is for numbered paths of events or points");
  }
  if (law.family == Family::points) {
    request.refuse({"dt", "first-time", "horizon", "steps", "time-column", "record", "paths"},
                   "does not apply to points in the plane");
  } else if (law.family == Family::chain) {
    request.refuse({"horizon", "record"}, "is not for a chain in discrete time");
  } else if (law.family == Family::diffusion) {
    request.refuse({"record"}, "is for data of jumps or events");
    if (dt) {
      request.refuse({"horizon"}, "and --dt both give the times; leave one out");
    }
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

std::optional<std::size_t> LayoutOptions::headed_path_column(const input::Table& table) const {
  if (paths || steps) {
    return {};
  }
  return headed(table, {"path", "path_id", "id", ".id", "run", "rep", "replicate", "sim",
                        "simulation", "trial", "trajectory", "pattern"});
}

std::optional<std::size_t> LayoutOptions::headed_time_column(const input::Table& table) {
  return headed(table, {"t", "time", "times"});
}

std::vector<std::size_t> LayoutOptions::wanted_columns(const input::Table& table) const {
  if (columns.empty() || table.format != "text") {
    return {};
  }
  std::set<std::size_t> wanted;
  for (const std::string& name : columns) {
    wanted.insert(table.column(name));
  }
  for (const auto& column :
       {path_column ? table.column(*path_column) : headed_path_column(table),
        time_column ? table.column(*time_column) : headed_time_column(table)}) {
    if (column) {
      wanted.insert(*column);
    }
  }
  return {wanted.begin(), wanted.end()};
}

}  // namespace assay::process
