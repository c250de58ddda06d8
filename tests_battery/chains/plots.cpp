#include "tests_battery/chains/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "tests_battery/chains/autocovariance.hpp"
#include "tests_battery/chains/diagnostics.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/ranks.hpp"

namespace assay::chains {
namespace {

std::size_t chains_shown(const Draws& draws) { return std::min<std::size_t>(draws.chains, 8); }

Series chain_series(std::size_t chain, Series::Shape shape) {
  return {.name = fmt::format("chain {}", chain + 1), .shape = shape};
}

std::string with_omissions(std::string caption, const Draws& draws) {
  if (chains_shown(draws) < draws.chains) {
    caption += fmt::format(" Only {} of {} chains are shown.", chains_shown(draws), draws.chains);
  }
  return caption;
}

Series chance_band(double end, double centre, double reach, double least) {
  const double low = std::max(least, centre - reach);
  return {.name = "chance",
          .shape = Series::Shape::band,
          .role = Series::Role::chance,
          .x = {0, end},
          .y = {low, low},
          .upper = {centre + reach, centre + reach}};
}

// The autocorrelation time within chains; NaN if none moves.
double time_within(std::vector<double> values, std::size_t chains) {
  centre_each(values, chains);
  Autocovariance covariance({values, chains});
  return positive_sequence(covariance).variance / covariance.at(0);
}

// The greater time of visits to the outermost ranks, where chains linger longest.
double time_in_tails(const Draws& draws, const Sorted& sorted, double share) {
  double time = 1;
  for (const double side : {-1.0, 1.0}) {
    const double edge = side * quantile_of(sorted.values, side < 0 ? share : 1 - share);
    std::vector<double> visits(draws.values.size());
    std::ranges::transform(draws.values, visits.begin(),
                           [&](double x) { return side * x >= edge ? 1.0 : 0.0; });
    time = std::fmax(time, time_within(std::move(visits), draws.chains));
  }
  return time;
}

// A long chain is drawn by the least and greatest draw of each stretch, so no excursion is lost.
Plot trace_plot(std::string_view name, const Draws& draws) {
  constexpr std::size_t stretches = 250;
  const std::size_t length = draws.length();
  const std::size_t stretch = (length + stretches - 1) / stretches;
  Plot plot{.title = fmt::format("Trace of {}", name),
            .caption = with_omissions(
                length > 1 && none_moves(draws)
                    ? "No chain moves: each keeps one value throughout."
                    : "Chains that mix well overlap, with no trend and no flat stretch.",
                draws),
            .x = {.label = "draw"},
            .y = {.label = std::string(name)}};
  for (std::size_t chain = 0; chain < chains_shown(draws); ++chain) {
    Series& series = plot.series.emplace_back(chain_series(chain, Series::Shape::line));
    const std::span values = draws.chain(chain);
    const auto add = [&](auto draw) {
      const auto number = static_cast<double>(draw - values.begin() + 1);
      if (std::isfinite(*draw) && (series.x.empty() || series.x.back() < number)) {
        series.x.push_back(number);
        series.y.push_back(*draw);
      }
    };
    for (std::size_t first = 0; first < length; first += stretch) {
      const auto [least, greatest] =
          std::ranges::minmax_element(values.subspan(first, std::min(stretch, length - first)));
      add(std::min(least, greatest));
      add(std::max(least, greatest));
    }
  }
  return plot;
}

// Tied draws are spread evenly over the ranks that they share.
Plot rank_plot(std::string_view name, const Draws& draws) {
  constexpr std::size_t bins = 20;
  Plot plot{.title = fmt::format("Ranks of {}", name),
            .caption = with_omissions(
                "Each chain's draws, by their rank among all draws. Chains "
                "that agree stay mostly within the band, which allows for autocorrelation.",
                draws),
            .x = {.label = "rank, as a share of all draws"},
            .y = {.label = "density"}};
  for (std::size_t chain = 0; chain < chains_shown(draws); ++chain) {
    Series& series = plot.series.emplace_back(chain_series(chain, Series::Shape::steps));
    series.y.resize(bins + 1);
    for (std::size_t bin = 0; bin <= bins; ++bin) {
      series.x.push_back(static_cast<double>(bin) / bins);
    }
  }
  const Sorted sorted = sort_with_places(draws.values);
  const double bins_per_rank = bins / size_of(draws.values);
  const double weight = bins / static_cast<double>(draws.length());
  for_each_tie(sorted.values, [&](std::size_t first, std::size_t end) {
    const double low = static_cast<double>(first) * bins_per_rank;
    const double high = static_cast<double>(end) * bins_per_rank;
    for (auto bin = static_cast<std::size_t>(low); bin < bins && static_cast<double>(bin) < high;
         ++bin) {
      const auto edge = static_cast<double>(bin);
      const double share = (std::min(high, edge + 1) - std::max(low, edge)) / (high - low);
      for (std::size_t i = first; i < end; ++i) {
        if (const std::size_t chain = sorted.places[i] / draws.length();
            chain < chains_shown(draws)) {
          plot.series[chain].y[bin] += weight * share;
        }
      }
    }
  });
  for (Series& series : plot.series) {
    series.y[bins] = series.y[bins - 1];
  }
  const double variance =
      (bins - 1) * time_in_tails(draws, sorted, 1.0 / bins) / static_cast<double>(draws.length());
  plot.series.insert(plot.series.begin(), chance_band(1, 1, 2.5 * std::sqrt(variance), 0));
  return plot;
}

Plot autocorrelation_plot(std::string_view name, const Draws& draws) {
  constexpr std::size_t most_points = 200;
  const double time = size_of(draws.values) / effective_size(draws);
  const double wanted = std::isfinite(time) ? std::max(20.0, 3 * time) : 20;
  const std::size_t lags = std::min(draws.length() / 2, static_cast<std::size_t>(wanted));
  Plot plot{
      .title = fmt::format("Autocorrelation of {}", name),
      .caption = with_omissions("The sooner it falls to 0, the more a draw adds to those before "
                                "it. Beyond that lag, it stays mostly within the band.",
                                draws),
      .x = {.label = "lag"},
      .y = {.label = "correlation"}};
  // Bartlett's variance, for correlations that decay geometrically.
  const double own_time =
      std::fmax(1, time_within({draws.values.begin(), draws.values.end()}, draws.chains));
  const double variance = (own_time + 1 / own_time) / 2 / static_cast<double>(draws.length());
  plot.series.push_back(
      chance_band(static_cast<double>(lags), 0, std::fmin(1, 2.5 * std::sqrt(variance)), -1));
  for (std::size_t chain = 0; chain < chains_shown(draws); ++chain) {
    std::vector<double> values(draws.chain(chain).begin(), draws.chain(chain).end());
    centre_each(values, 1);
    Autocovariance covariance({values, 1});
    Series& series = plot.series.emplace_back(chain_series(chain, Series::Shape::line));
    for (std::size_t lag = 0; lag <= lags; lag += lags / most_points + 1) {
      series.x.push_back(static_cast<double>(lag));
      series.y.push_back(std::isnormal(covariance.at(0)) ? covariance.at(lag) / covariance.at(0)
                                                         : 1);
    }
  }
  return plot;
}

// Without quotes, and without the folder or the file that all share.
std::vector<std::string> legend_names(std::span<const std::string> names) {
  std::vector<std::string> labels(names.begin(), names.end());
  const auto all_have = [&labels](const std::string& part) {
    return std::ranges::all_of(
        labels, [&](const std::string& label) { return label.find(part) != std::string::npos; });
  };
  const std::size_t quote = labels.empty() ? std::string::npos : labels[0].find('\'');
  if (quote == std::string::npos) {
    return labels;
  }
  const std::size_t of = labels[0].rfind(" of '");
  std::string shared = of == std::string::npos ? "" : labels[0].substr(of);
  if (shared.empty() || !all_have(shared)) {
    shared = labels[0].substr(of == std::string::npos ? quote : of + 4);
    while (!shared.empty() && !(shared.ends_with('/') && all_have(shared))) {
      shared.pop_back();
    }
  }
  for (std::string& label : labels) {
    label.erase(label.find(shared), shared.size());
    std::erase(label, '\'');
  }
  return labels;
}

}  // namespace

std::vector<Plot> chain_plots(std::string_view name, const Draws& draws,
                              std::span<const std::string> chain_names) {
  std::vector<Plot> plots{trace_plot(name, draws)};
  if (draws.length() >= 8 && all_finite(draws.values) && !none_moves(draws)) {
    plots.push_back(rank_plot(name, draws));
    plots.push_back(autocorrelation_plot(name, draws));
  }
  const std::vector<std::string> labels = legend_names(chain_names);
  for (Plot& plot : plots) {
    const std::span lines = std::span(plot.series).last(chains_shown(draws));
    for (std::size_t chain = 0; chain < std::min(lines.size(), labels.size()); ++chain) {
      lines[chain].name = labels[chain];
    }
  }
  return plots;
}

}  // namespace assay::chains
