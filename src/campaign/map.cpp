#include "src/campaign/map.hpp"

#include <algorithm>
#include <map>
#include <set>

namespace assay::campaign {
namespace {

constexpr std::size_t most_points = 2000;

// How near a check came to failing: its least p-value's logarithm over its threshold's.
double nearness(const Result& result) {
  double nearest = 0;
  for (const Outcome& outcome : result.results) {
    nearest = std::max(nearest, outcome.log10_p / std::min(outcome.log10_threshold, -0.1));
  }
  for (const Result& check : result.checks) {
    nearest = std::max(nearest, nearness(check));
  }
  return nearest;
}

Plot evidence_plot(const std::vector<Result>& checks) {
  Plot plot{"Map of the checks",
            "The strongest evidence in each check, as the logarithm of its least p-value over that "
            "of the threshold. A check fails at 1; values beyond 3 are drawn at 3.",
            {"check"},
            {"evidence"}};
  const auto last = static_cast<double>(checks.size() - 1);
  const bool named = checks.size() <= 40;
  const double first = named ? 0 : 1;
  Series sound{"as expected", Series::Shape::points, Series::Role::observed};
  Series flagged{"not as expected", Series::Shape::points, Series::Role::flagged};
  for (std::size_t index = 0; index < checks.size(); ++index) {
    Series& series = checks[index].as_expected() ? sound : flagged;
    if (series.x.size() < most_points) {
      series.x.push_back(first + static_cast<double>(index));
      series.y.push_back(std::min(3.0, nearness(checks[index])));
    }
    if (named) {
      plot.x.categories.push_back(checks[index].title);
    }
  }
  plot.series = {{"chance",
                  Series::Shape::band,
                  Series::Role::chance,
                  {first - 0.5, first + last + 0.5},
                  {0, 0},
                  {1, 1}},
                 sound};
  if (!flagged.x.empty()) {
    plot.series.push_back(flagged);
  }
  return plot;
}

struct Swept {
  std::string name;
  /// In the order in which they first come.
  std::vector<std::string> values;
  /// The place of each check's value among them.
  std::vector<double> places;
};

// The "name=value" of a title: those in square brackets at its end, if it has any.
std::map<std::string, std::string> settings_in(std::string_view title) {
  title.remove_prefix(title.ends_with(']') ? title.rfind(" [") + 1 : 0);
  std::map<std::string, std::string> settings;
  constexpr std::string_view marks = ",()[] ";
  for (std::size_t at = title.find('='); at != title.npos; at = title.find('=', at + 1)) {
    const std::size_t start = title.find_last_of(marks, at) + 1;
    settings[std::string(title.substr(start, at - start))] =
        title.substr(at + 1, title.find_first_of(marks, at) - at - 1);
  }
  return settings;
}

// The parameters that differ between the checks, if they alone tell all checks apart.
std::vector<Swept> swept_parameters(const std::vector<Result>& checks) {
  std::map<std::string, Swept> found;
  std::set<std::map<std::string, std::string>> points;
  for (const Result& check : checks) {
    for (const auto& [name, value] : *points.insert(settings_in(check.title)).first) {
      Swept& swept = found.try_emplace(name, Swept{name, {}, {}}).first->second;
      const auto place = std::ranges::find(swept.values, value) - swept.values.begin();
      swept.values.resize(std::max(swept.values.size(), static_cast<std::size_t>(place) + 1),
                          value);
      swept.places.push_back(static_cast<double>(place));
    }
  }
  std::vector<Swept> varying;
  for (auto& [name, swept] : found) {
    if (swept.places.size() != checks.size() || points.size() != checks.size()) {
      return {};
    }
    if (swept.values.size() > 1) {
      varying.push_back(std::move(swept));
    }
  }
  // The most values first, then by name.
  std::ranges::sort(varying, [](const Swept& a, const Swept& b) {
    return a.values.size() != b.values.size() ? a.values.size() > b.values.size() : a.name < b.name;
  });
  return varying;
}

Plot grid_plot(const std::vector<Result>& checks, const Swept& across, const Swept& up) {
  Series sound{"as expected", Series::Shape::points, Series::Role::observed};
  Series flagged{"not as expected", Series::Shape::points, Series::Role::flagged};
  for (std::size_t index = 0; index < checks.size(); ++index) {
    Series& series = checks[index].as_expected() ? sound : flagged;
    series.x.push_back(across.places[index]);
    series.y.push_back(up.places[index]);
  }
  Plot plot{"Map of the checks", "Each check, at its values of the two parameters."};
  plot.x = {across.name, false, across.values};
  plot.y = {up.name, false, up.values};
  plot.series = {sound, flagged};
  std::erase_if(plot.series, [](const Series& series) { return series.x.empty(); });
  return plot;
}

}  // namespace

Plot map_of(const std::vector<Result>& checks) {
  const auto swept = checks.size() <= most_points ? swept_parameters(checks) : std::vector<Swept>{};
  if (swept.size() == 2) {
    return grid_plot(checks, swept[0], swept[1]);
  }
  Plot plot = evidence_plot(checks);
  if (swept.size() == 1 && !plot.x.categories.empty()) {
    plot.x = {swept[0].name, false, swept[0].values};
  }
  return plot;
}

}  // namespace assay::campaign
