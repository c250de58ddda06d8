#include "tests_battery/process/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace assay::process {
namespace {

using Shape = Series::Shape;
using Role = Series::Role;

constexpr std::size_t shown_paths = 8;
constexpr std::size_t shown_steps = 256;
constexpr std::size_t forecast_steps = 16;
constexpr std::size_t least_for_covariance = 20;

// Snapshots at up to `steps` steps, whatever the form.
Path thinned(const paths::Piece& piece, std::size_t steps) {
  const Path& path = piece.path;
  if (path.form != Path::Form::snapshots) {
    const double first = path.times.empty() ? 0 : path.times[0];
    return snapshots_of(path,
                        path.form == Path::Form::jumps ? first : piece.opening.value_or(first),
                        path.horizon.value_or(path.times.empty() ? 0 : path.times.back()), steps);
  }
  Path few;
  const std::size_t d = path.values.size() / path.times.size();
  const std::size_t all = path.times.size() - 1;
  steps = std::min(steps, all);
  for (std::size_t k = 0; k <= steps; ++k) {
    const std::size_t index = k == 0 ? 0 : k * all / steps;
    few.times.push_back(path.times[index]);
    for (std::size_t i = 0; i < d; ++i) {
      few.values.push_back(path.values[index * d + i]);
    }
  }
  return few;
}

std::vector<double> first_coordinate(const Path& path) {
  std::vector<double> values(path.times.size());
  for (std::size_t k = 0; k < values.size(); ++k) {
    values[k] = path.values[k * (path.values.size() / values.size())];
  }
  return values;
}

Plot points_plot(const Path& pattern) {
  Series points{.shape = Shape::points};
  const std::size_t count = pattern.values.size() / 2;
  for (std::size_t k = 0; k < count; k += 1 + count / 2000) {
    points.x.push_back(pattern.values[2 * k]);
    points.y.push_back(pattern.values[2 * k + 1]);
  }
  return {"The first pattern", "Up to 2,000 of its points.", {"x"}, {"y"}, {std::move(points)}};
}

std::vector<Series> band_of(paths::PathLaw& law, const paths::Origin& origin,
                            const std::vector<double>& times) {
  Series band{"95% of paths", Shape::band, Role::chance};
  Series mean{"the law's mean", Shape::line, Role::expected};
  for (const double t : times) {
    if (const auto forecast = law.forecast(origin, t)) {
      mean.x.push_back(t);
      mean.y.push_back(forecast->mean);
      if (const auto ends = forecast->band) {
        band.x.push_back(t);
        band.y.push_back(ends->first);
        band.upper.push_back(ends->second);
      }
    }
  }
  std::vector<Series> both{std::move(band), std::move(mean)};
  std::erase_if(both, [](const Series& series) { return series.x.size() < 2; });
  return both;
}

struct Estimate {
  double value = 0;
  double error = 0;
};

// Over paths, of the mean of `term`.
template <class Term>
Estimate estimate(const processes::Rows& paths, Term term) {
  const auto n = static_cast<double>(paths.size());
  Estimate result;
  for (const std::vector<double>& path : paths) {
    result.value += term(path) / n;
  }
  for (const std::vector<double>& path : paths) {
    result.error += (term(path) - result.value) * (term(path) - result.value) / (n * (n - 1));
  }
  result.error = std::sqrt(result.error);
  return result;
}

void describe_covariance(paths::PathLaw& law, const paths::Origin& origin,
                         const std::vector<double>& times, const processes::Rows& paths,
                         Result& result) {
  const auto mean_at = [&](std::size_t k) {
    return estimate(paths, [&](const auto& path) { return path[k]; });
  };
  const auto covariance_of = [&](std::size_t j, std::size_t k) {
    return estimate(paths, [&, a = mean_at(j).value, b = mean_at(k).value](const auto& path) {
      return (path[j] - a) * (path[k] - b);
    });
  };
  const std::size_t last = times.size() - 1;
  if (const auto forecast = law.forecast(origin, times[last])) {
    const Estimate mean = mean_at(last);
    const Estimate variance = covariance_of(last, last);
    result.figures.push_back(
        {fmt::format("mean at time {:.6g}", times[last]), mean.value, forecast->mean, mean.error});
    result.figures.push_back({fmt::format("variance at time {:.6g}", times[last]), variance.value,
                              forecast->variance, variance.error});
  }
  const std::size_t middle = times.size() / 2;
  Series expected{"the law", Shape::line, Role::expected};
  Series observed{"observed", Shape::points, Role::observed};
  Series chance{"chance (3 sd)", Shape::intervals, Role::chance};
  const auto count = static_cast<double>(paths.size());
  const auto variance_at = [&](std::size_t k) {
    return law.covariance(origin, times[k], times[k]).value_or(0);
  };
  for (std::size_t k = 0; k <= last; ++k) {
    const Estimate seen = covariance_of(middle, k);
    observed.y.push_back(seen.value);
    if (const auto truth =
            law.covariance(origin, times[std::min(k, middle)], times[std::max(k, middle)])) {
      // That of a normal law, unless the paths show heavier tails.
      const double error = std::fmax(
          seen.error, std::sqrt((variance_at(middle) * variance_at(k) + *truth * *truth) / count));
      expected.x.push_back(times[k]);
      expected.y.push_back(*truth);
      chance.y.push_back(*truth - 3 * error);
      chance.upper.push_back(*truth + 3 * error);
    }
  }
  observed.x = times;
  chance.x = expected.x;
  if (expected.x.size() > 1) {
    result.plots.push_back(
        {"Covariance",
         fmt::format(
             "Of the value at each time with that at time {:.6g}, over {} paths. Each point "
             "should lie in its box; neighbours stray from the law together.",
             times[middle], paths.size()),
         {"time"},
         {"covariance"},
         {std::move(chance), std::move(expected), std::move(observed)}});
  }
}

// A wrong rate or drift shows here long before it does in the covariance.
void plot_mean(paths::PathLaw& law, const paths::Origin& origin, const std::vector<double>& times,
               const processes::Rows& paths, Result& result) {
  Series chance{"chance (3 sd)", Shape::band, Role::chance};
  Series observed{"observed", Shape::points, Role::observed};
  for (std::size_t k = 0; k < times.size(); ++k) {
    const auto forecast = law.forecast(origin, times[k]);
    if (forecast && std::isfinite(forecast->mean + forecast->variance)) {
      const double reach = 3 * std::sqrt(forecast->variance / static_cast<double>(paths.size()));
      observed.x.push_back(times[k]);
      observed.y.push_back(
          estimate(paths, [&](const auto& path) { return path[k] - forecast->mean; }).value);
      chance.y.push_back(-reach);
      chance.upper.push_back(reach);
    }
  }
  if (observed.x.size() < 2) {
    return;
  }
  chance.x = observed.x;
  Series expected{
      "the law", Shape::line, Role::expected, {chance.x.front(), chance.x.back()}, {0, 0}};
  result.plots.push_back(
      {"Mean",
       fmt::format("Over {} paths. Neighbouring points stray from the law together.", paths.size()),
       {"time"},
       {"mean minus the law's"},
       {std::move(chance), std::move(expected), std::move(observed)}});
}

}  // namespace

void describe_paths(const Claim& claim, std::span<const paths::Piece> pieces, Result& result) {
  if (pieces.empty()) {
    return;
  }
  if (pieces[0].path.form == Path::Form::points) {
    result.plots.push_back(points_plot(pieces[0].path));
    return;
  }
  const Path model = thinned(pieces[0], forecast_steps);
  const auto start_of = [&](const Path& path) {
    return std::span(path.values).first(claim.dimension);
  };
  const paths::Origin origin{model.times[0], {start_of(model).begin(), start_of(model).end()}};
  if (!std::ranges::all_of(origin.state, [](double x) { return std::isfinite(x); })) {
    return;
  }
  const auto law = claim.law(0);
  Plot plot{"Paths",
            "",
            {"time"},
            {claim.dimension > 1 ? "x1" : "value"},
            band_of(*law, origin, model.times)};
  plot.caption = plot.series.size() < 2
                     ? "The first paths with the same start."
                     : "The first paths with the same start. At each time, 19 in 20 should lie "
                       "within the band; a path that leaves it may stay out for long.";
  processes::Rows alike;
  for (const paths::Piece& piece : pieces) {
    const Path few = thinned(piece, forecast_steps);
    if (!piece.first || !(claim.unconditional || std::ranges::equal(start_of(few), origin.state))) {
      continue;
    }
    if (plot.series.size() < shown_paths + 2) {
      const Path shown = thinned(piece, shown_steps);
      plot.series.push_back({&piece == pieces.data() ? "paths" : "",
                             piece.path.form == Path::Form::snapshots ? Shape::line : Shape::steps,
                             Role::observed, shown.times, first_coordinate(shown)});
    }
    if (few.times == model.times) {
      alike.push_back(first_coordinate(few));
    }
  }
  result.plots.push_back(std::move(plot));
  if (alike.size() >= least_for_covariance) {
    describe_covariance(*law, origin, model.times, alike, result);
    plot_mean(*law, origin, model.times, alike, result);
  }
}

Plot autocovariance_plot(std::span<const double> scores, const std::string& name) {
  const std::size_t lags = std::min<std::size_t>(20, scores.size() / 4);
  const double reach = 1.96 / std::sqrt(static_cast<double>(scores.size() - lags));
  const std::vector<double> ends{1, static_cast<double>(lags)};
  Series observed{"observed", Shape::points, Role::observed};
  for (std::size_t lag = 1; lag <= lags; ++lag) {
    double sum = 0;
    for (std::size_t i = lag; i < scores.size(); ++i) {
      sum += scores[i] * scores[i - lag];
    }
    observed.x.push_back(static_cast<double>(lag));
    observed.y.push_back(sum / static_cast<double>(scores.size() - lag));
  }
  return {fmt::format("Covariance of {}", name),
          fmt::format("Of the normal scores of the first {} {}, which the law makes independent.",
                      scores.size(), name),
          {"lag"},
          {"covariance"},
          {{"95% by chance", Shape::band, Role::chance, ends, {-reach, -reach}, {reach, reach}},
           {"the law", Shape::line, Role::expected, ends, {0, 0}},
           std::move(observed)}};
}

}  // namespace assay::process
