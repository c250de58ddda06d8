#include "src/campaign/grid.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

#include "assay/error.hpp"
#include "src/campaign/campaign.hpp"
#include "src/campaign/kinds.hpp"
#include "src/spec/spec.hpp"
#include "src/support/text.hpp"

namespace assay::campaign {
namespace {

// ${name} is the shell's own. Returns whether there was a place.
bool fill_places(std::string& text, const std::string& name, const std::string& value) {
  const std::string place = "{" + name + "}";
  bool found = false;
  for (std::size_t at = text.find(place); at != std::string::npos; at = text.find(place, at)) {
    if (at > 0 && text[at - 1] == '$') {
      ++at;
    } else {
      text.replace(at, place.size(), value);
      at += value.size();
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
    found |= fill_places(text, name, key == "exec" ? shell_word(value) : value);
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

std::vector<GridPoint> expand_grid(const Check& check, const std::vector<GridAxis>& grid,
                                   const std::string& name) {
  std::vector<GridPoint> points{{name, check}};
  std::vector<std::string> labels{""};
  for (const GridAxis& axis : grid) {
    if (axis.values.empty() || points.size() * axis.values.size() > most_jobs) {
      throw Error(fmt::format("a grid must have from 1 to {} points", grouped(most_jobs)));
    }
    std::vector<GridPoint> finer;
    std::vector<std::string> longer;
    for (std::size_t i = 0; i < points.size(); ++i) {
      for (const std::string& value : axis.values) {
        finer.push_back({points[i].title, at_value(points[i].check, axis.name, value)});
        fill_places(finer.back().title, axis.name, value);
        longer.push_back(
            fmt::format("{}{}{}={}", labels[i], labels[i].empty() ? "" : ", ", axis.name, value));
      }
    }
    points = std::move(finer);
    labels = std::move(longer);
  }
  std::set<std::string> titles;
  for (GridPoint& point : points) {
    point.title = name.empty() ? title_of(point.check) : point.title;
    titles.insert(point.title);
  }
  for (std::size_t i = 0; i < points.size() && !grid.empty(); ++i) {
    if (titles.size() < points.size() || points[i].title == name) {
      points[i].title += fmt::format(" [{}]", labels[i]);
    }
  }
  return points;
}

std::string definition_of(const Check& check) {
  std::string definition = replay_command(check, {}, {}, std::nullopt);
  for (const std::string& subject : check.subjects) {
    std::error_code absent;
    definition += fmt::format(" {}", std::filesystem::file_size(check.folder / subject, absent));
  }
  return definition;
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
