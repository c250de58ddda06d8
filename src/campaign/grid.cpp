#include "src/campaign/grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "assay/error.hpp"
#include "src/campaign/campaign.hpp"
#include "src/campaign/command_words.hpp"
#include "src/campaign/kinds.hpp"
#include "src/input/plugin.hpp"
#include "src/spec/formula.hpp"
#include "src/spec/spec.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

// -0.6^2 would be read as -(0.6^2).
std::string value_in_formula(std::string_view after, const std::string& value) {
  return value.starts_with('-') && trimmed(after).starts_with('^') ? "(" + value + ")" : value;
}

// ${name} is the shell's own. Returns whether there was a place.
bool fill_places(std::string& text, const std::string& name, const std::string& value,
                 bool command = false) {
  const std::string place = "{" + name + "}";
  bool found = false;
  for (std::size_t at = text.find(place); at != std::string::npos; at = text.find(place, at)) {
    if (at > 0 && text[at - 1] == '$') {
      ++at;
    } else {
      const std::string_view whole = text;
      const std::string filling = command
                                      ? value_in_command(whole.substr(0, at), value)
                                      : value_in_formula(whole.substr(at + place.size()), value);
      text.replace(at, place.size(), filling);
      at += filling.size();
      found = true;
    }
  }
  return found;
}

Check at_value(Check check, const std::string& name, const std::string& value) {
  bool found = false;
  for (std::string& subject : check.subjects) {
    found |= fill_places(subject, name, value);
  }
  for (auto& [key, text] : check.settings) {
    found |= fill_places(text, name, value, key == "exec");
  }
  if (found) {
    return check;
  }
  if (check.subjects.size() != 1 || check.subjects[0] == "-" ||
      subjects::is_data_file(check.folder / check.subjects[0])) {
    throw Error(fmt::format("the grid has {0}, but the check has no place {{{0}}} for it",
                            printable(name)));
  }
  std::string& subject = check.subjects[0];
  const bool bare = !subject.ends_with(')');
  subject.resize(subject.size() - (bare ? 0 : 1));
  subject += fmt::format("{}{}={})", bare ? "(" : subject.ends_with('(') ? "" : ",", name, value);
  return check;
}

std::vector<GridPoint> points_of(const GridPoint& start, const Grid& grid, std::size_t most) {
  std::vector<GridPoint> points{start};
  for (const GridAxis& axis : grid) {
    if (axis.values.empty() || points.size() * axis.values.size() > most) {
      throw Error(fmt::format("a grid must have from 1 to {} points", grouped(most_jobs)));
    }
    std::vector<GridPoint> finer;
    for (const auto& [title, check, label] : points) {
      for (const std::string& value : axis.values) {
        finer.push_back(
            {title, at_value(check, axis.name, value),
             fmt::format("{}{}{}={}", label, label.empty() ? "" : ", ", axis.name, value)});
        fill_places(finer.back().title, axis.name, value);
      }
    }
    points = std::move(finer);
  }
  return points;
}

}  // namespace

std::vector<std::string> axis_values(std::string_view text) {
  const std::size_t dots = text.find("..");
  const auto first = spec::parse_integer(text.substr(0, dots));
  if (dots == std::string_view::npos || !first) {
    return {std::string(text)};
  }
  const std::uint64_t low = spec::parse_count("the start of a grid's range", text.substr(0, dots));
  const std::uint64_t high = spec::parse_count("the end of a grid's range", text.substr(dots + 2));
  if (high < low || high - low >= most_jobs) {
    throw Error(fmt::format("the range {} must hold from 1 to {} values", in_quotes(text),
                            grouped(most_jobs)));
  }
  std::vector<std::string> values(high - low + 1);
  for (std::size_t i = 0; i < values.size(); ++i) {
    values[i] = std::to_string(low + i);
  }
  return values;
}

GridAxis parse_axis(std::string_view text) {
  const std::size_t equals = text.find('=');
  if (equals == std::string_view::npos || equals == 0 || equals + 1 == text.size()) {
    throw Error(fmt::format("--grid must be such as shape=0.1,1,10 or stream=0..99, not {}",
                            in_quotes(text)));
  }
  GridAxis axis{std::string(trimmed(text.substr(0, equals))), {}};
  for (const std::string_view item : spec::split_list(text.substr(equals + 1))) {
    std::ranges::move(axis_values(item), std::back_inserter(axis.values));
  }
  return axis;
}

std::vector<GridPoint> expand_grids(const Check& check, const std::vector<Grid>& grids,
                                    const std::string& name) {
  std::vector<GridPoint> points;
  for (const Grid& grid : grids) {
    std::ranges::move(points_of({name, check}, grid, most_jobs - points.size()),
                      std::back_inserter(points));
  }
  std::set<std::string> titles;
  for (GridPoint& point : points) {
    point.title = name.empty() ? title_of(point.check) : point.title;
    titles.insert(point.title);
  }
  for (GridPoint& point : points) {
    if (!point.label.empty() && (titles.size() < points.size() || point.title == name)) {
      point.title += fmt::format(" [{}]", point.label);
    }
  }
  return points;
}

Job job_at(const GridPoint& point, Job common) {
  const Check& check = point.check;
  common.title = point.title;
  try {
    common.run = prepare(check);
  } catch (const spec::FormulaError& error) {
    common.run = [error](const Options&) -> Result { throw error; };
  }
  common.definition = replay_command(check, {}, {}, std::nullopt, subjects::Spelling::frozen);
  std::error_code absent;
  const auto watch = [&](const std::filesystem::path& file) {
    if (std::filesystem::is_regular_file(file, absent)) {
      common.files.push_back(file);
    }
  };
  for (const std::string& subject : check.subjects) {
    common.definition +=
        fmt::format(" {}", std::filesystem::file_size(check.folder / subject, absent));
    watch(check.folder / input::Plugin::path_in(subject));
  }
  for (const auto& [key, text] : check.settings) {
    watch(check.folder / text);
  }
  watch(common.options.battery);
  return common;
}

std::string title_of(const Check& check) {
  std::string title = fmt::to_string(fmt::join(check.subjects, " "));
  for (const auto& [key, value] : check.settings) {
    if (key == "exec") {
      title.insert(0, value);
    } else if (key == "method" || key == "target" || key == "problem" || key == "column") {
      title += fmt::format(", {} {}", key, value);
    }
  }
  return title;
}

}  // namespace assay::campaign
