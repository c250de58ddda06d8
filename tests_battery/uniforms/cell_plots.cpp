// The plots of a sampler's draws.
#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numeric>

#include "src/stats/continuous.hpp"
#include "tests_battery/uniforms/cell_counts.hpp"

namespace assay::uniforms {
namespace {

using Role = Series::Role;
using Shape = Series::Shape;

// About where a count falls 999 times in 1,000: the root of a count has a steady spread.
std::pair<double, double> chance_shares(double mass, double total) {
  const double root = std::sqrt(total * mass);
  const double reach = 3.3 * std::sqrt(std::max(0.0, 1 - mass)) / 2;
  return {std::pow(std::max(0.0, root - reach), 2) / total, std::pow(root + reach, 2) / total};
}

double value_at_share(const Partition& partition, double p) {
  return partition.value_at(to_word(p, 1 - p));
}

// A positive law that spans many orders of magnitude.
bool spans_decades(const Partition& partition) {
  return !partition.law().discrete() && partition.law().low >= 0 &&
         value_at_share(partition, 0.9) > 1e3 * value_at_share(partition, 0.1);
}

double sample_quantile(std::span<const double> sorted, double p) {
  return sorted[static_cast<std::size_t>(p * static_cast<double>(sorted.size() - 1))];
}

struct Bin {
  double left = 0;
  double right = 0;
  double mass = 0;
  double share = 0;
};

// Equal bins over both the law and draws that lie far from it.
std::vector<Bin> wider_bins(const laws::Law& law, std::span<const double> sorted, double low,
                            double high) {
  low = std::min(low, sample_quantile(sorted, 0.005));
  high = std::max(high, sample_quantile(sorted, 0.995));
  const double width = law.discrete() ? std::ceil((high - low + 1) / 60) : (high - low) / 60;
  low = law.discrete() ? std::floor(low) - 1 : low;
  std::vector<Bin> bins;
  for (int index = 0; index < 61 && std::isfinite(width) && low + index * width < high; ++index) {
    const double left = low + index * width;
    const double right = left + width;
    const auto count =
        std::ranges::upper_bound(sorted, right) - std::ranges::upper_bound(sorted, left);
    bins.push_back({left, right, laws::mass_between(law.split(left), law.split(right)),
                    static_cast<double>(count) / static_cast<double>(sorted.size())});
  }
  return bins;
}

double total_of(const std::vector<Bin>& bins, double Bin::* part) {
  double total = 0;
  for (const Bin& bin : bins) {
    total += bin.*part;
  }
  return total;
}

// Runs of whole cells over the bulk of the law.
std::vector<Bin> usual_bins(const CellCounts& cells, bool logarithmic) {
  const Partition& partition = cells.partition;
  const bool discrete = partition.law().discrete();
  const auto scaled = [&](double x) { return logarithmic ? std::log10(std::max(x, 1e-300)) : x; };
  const auto at = [&](double p) { return scaled(value_at_share(partition, p)); };
  const double reach = 3 * (at(0.9) - at(0.1)) + (discrete ? 10 : 0);
  const double low = std::max(at(discrete ? 1e-12 : 3e-4), at(0.1) - reach) - (discrete ? 1 : 0);
  const double high = std::min(at(1 - (discrete ? 1e-12 : 3e-4)), at(0.9) + reach);
  const double least_width = (high - low) / std::clamp(std::sqrt(cells.total), 8.0, 60.0);
  std::size_t first = 0;
  while (first + 1 < partition.cells() && scaled(partition.edge_value(first + 1)) <= low) {
    ++first;
  }
  first += std::isinf(partition.edge_value(first)) ? 1U : 0U;
  std::vector<Bin> bins;
  for (std::size_t end = first + 1; end <= partition.cells(); ++end) {
    const double left = scaled(partition.edge_value(first));
    const double right = scaled(partition.edge_value(end));
    if (left >= high || std::isinf(right)) {
      break;
    }
    if (right > left && (right - left >= 0.95 * least_width || right >= high)) {
      bins.push_back(
          {left, right, partition.mass(first, end), cells.count(first, end) / cells.total});
      first = end;
    }
  }
  return bins;
}

Plot histogram_plot(const CellCounts& cells, std::span<const double> sorted) {
  const bool discrete = cells.partition.law().discrete();
  const bool logarithmic = spans_decades(cells.partition);
  std::vector<Bin> bins = usual_bins(cells, logarithmic);
  double total = cells.total;
  if (!logarithmic && !sorted.empty() &&
      total_of(bins, &Bin::share) < total_of(bins, &Bin::mass) - 0.05) {
    bins = wider_bins(cells.partition.law(), sorted, bins.front().left, bins.back().right);
    total = static_cast<double>(sorted.size());
  }
  Series bars{"observed", Shape::bars, Role::observed};
  Series law{"the law", discrete ? Shape::points : Shape::line, Role::expected};
  Series band{"chance", discrete ? Shape::intervals : Shape::band, Role::chance};
  const double shift = discrete ? 0.5 : 0;
  for (const Bin& bin : bins) {
    const double width = bin.right - bin.left;
    const auto [least, most] = chance_shares(bin.mass, total);
    bars.x.resize(std::max<std::size_t>(bars.x.size(), 1), bin.left + shift);
    bars.x.push_back(bin.right + shift);
    bars.y.push_back(bin.share / width);
    law.x.push_back(std::midpoint(bin.left, bin.right) + shift);
    law.y.push_back(bin.mass / width);
    band.y.push_back(least / width);
    band.upper.push_back(most / width);
  }
  band.x = law.x;
  std::string caption =
      "The draws as bars, under the law. Chance keeps a bar within its marked range 999 times in "
      "1,000.";
  if (const double beyond = 1 - total_of(bins, &Bin::share); beyond > 0.015) {
    caption += fmt::format(" {:.0f}% of the draws lie beyond the plot.", 100 * beyond);
  }
  return {"Histogram",
          caption,
          {logarithmic ? "log10 of the value" : "value"},
          {discrete ? "probability of a value" : "density"},
          {bars, band, law}};
}

Plot quantile_plot(const CellCounts& cells, std::span<const double> sorted) {
  const Partition& partition = cells.partition;
  Series seen{"observed", Shape::points, Role::observed};
  Series band{"chance", Shape::band, Role::chance};
  const double reach = std::min(
      3.7, stats::normal_score(stats::Tails::from_upper(-std::log(std::max(cells.total, 3.0)))));
  const bool heavy = value_at_share(partition, 0.9999) - value_at_share(partition, 0.0001) >
                     30 * (value_at_share(partition, 0.9) - value_at_share(partition, 0.1));
  const bool logarithmic = spans_decades(partition);
  std::size_t cell = 0;
  double below = 0;
  for (int step = -30; step <= 30; ++step) {
    const double z = (heavy && !logarithmic ? std::min(reach, 2.3) : reach) * step / 30;
    const double p = std::exp(stats::normal_tails(z).log_lower);
    while (cell + 1 < partition.cells() &&
           below + static_cast<double>(cells.counts[cell]) < p * cells.total) {
      below += static_cast<double>(cells.counts[cell++]);
    }
    const double share = (p * cells.total - below) / std::max(1.0, cells.count(cell, cell + 1));
    const double tail = std::min(p, 1 - p);
    const auto [least, most] = chance_shares(tail, cells.total);
    const double outer = std::max(least, 1e-3 / cells.total);
    seen.x.push_back(value_at_share(partition, p));
    seen.y.push_back(partition.mass(cell) < 1e-15 && !sorted.empty()
                         ? sample_quantile(sorted, p)
                         : partition.value_within(cell, std::min(share, 1.0)));
    band.y.push_back(value_at_share(partition, p < 0.5 ? outer : 1 - std::min(most, 0.999)));
    band.upper.push_back(value_at_share(partition, p < 0.5 ? std::min(most, 0.999) : 1 - outer));
  }
  band.x = seen.x;
  return {"Quantiles",
          "Each quantile of the draws against the law's. They should follow the diagonal, within "
          "the band.",
          {"quantile of the law", logarithmic},
          {"quantile of the draws", logarithmic},
          {band, {"the law", Shape::line, Role::expected, seen.x, seen.x}, seen}};
}

Plot tail_plot(const CellCounts& cells) {
  const Partition& partition = cells.partition;
  Plot plot{"Tails",
            "The share of draws beyond each depth in either tail, against the law's. A tail with "
            "no draws has no point.",
            {"the law's mass in the tail", true},
            {"observed over expected", true}};
  Series band{"chance", Shape::band, Role::chance};
  for (int halvings = 1; std::ldexp(cells.total, -halvings) > 0.02; ++halvings) {
    const double mass = std::ldexp(1.0, -halvings);
    const auto [least, most] = chance_shares(mass, cells.total);
    band.x.push_back(mass);
    band.y.push_back(std::max(least / mass, 0.05));
    band.upper.push_back(most / mass);
  }
  plot.series = {band,
                 {"the law", Shape::line, Role::expected, band.x, std::vector(band.x.size(), 1.0)}};
  for (const bool upper : {false, true}) {
    Series& seen = plot.series.emplace_back(
        Series{upper ? "upper tail" : "lower tail", upper ? Shape::points : Shape::line});
    for (const double depth : band.x) {
      const std::size_t cell = partition.cell_at(upper ? ~to_word(depth, 1) : to_word(depth, 1));
      const std::size_t first = upper ? cell : 0;
      const std::size_t end = upper ? partition.cells() : cell + 1;
      const double mass = partition.mass(first, end);
      if (cells.count(first, end) > 0 && (seen.x.empty() || seen.x.back() != mass)) {
        seen.x.push_back(mass);
        seen.y.push_back(cells.count(first, end) / cells.total / mass);
      }
    }
  }
  return plot;
}

}  // namespace

std::vector<Plot> CellCounts::plots(std::span<const double> sorted) const {
  return {histogram_plot(*this, sorted), quantile_plot(*this, sorted), tail_plot(*this)};
}

}  // namespace assay::uniforms
