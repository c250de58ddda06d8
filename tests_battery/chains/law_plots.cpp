#include "tests_battery/chains/law_plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <functional>
#include <numbers>

#include "src/support/text.hpp"
#include "tests_battery/chains/moments.hpp"
#include "tests_battery/chains/ranks.hpp"

namespace assay::chains {
namespace {

// A law, or the empirical law of some draws.
struct Curve {
  std::function<double(double)> cdf;
  std::function<double(double)> quantile;
  // The spacing of the values near x; 0 if they are continuous.
  std::function<double(double)> step;
  // The independent draws that it is worth.
  double size = laws::infinity;
};

std::vector<double> ascending_draws(const Draws& draws) {
  std::vector<double> values(draws.values.begin(), draws.values.end());
  std::ranges::sort(values);
  return values;
}

// Chains with no effective size are worth a draw each.
Curve empirical_curve(const std::vector<double>& ascending, const Diagnosed& source) {
  const double effective = std::fmin(source.diagnostic.ess_bulk, source.diagnostic.ess_tail);
  const bool whole = std::ranges::all_of(ascending, [](double x) { return x == std::floor(x); });
  return {[&ascending](double x) {
            return static_cast<double>(std::ranges::upper_bound(ascending, x) - ascending.begin()) /
                   size_of(ascending);
          },
          [&ascending](double p) { return quantile_of(ascending, p); },
          [whole](double) { return whole ? 1.0 : 0.0; },
          std::isnan(effective) ? static_cast<double>(source.draws.chains)
                                : std::min(effective, size_of(ascending))};
}

class CurveComparison {
 public:
  CurveComparison(std::string name, Curve seen, std::string_view kind, Curve standard, bool failed)
      : name_(std::move(name)),
        seen_(std::move(seen)),
        kind_(kind),
        standard_(std::move(standard)),
        size_(1 / (1 / seen_.size + 1 / standard_.size)),
        failed_(failed) {}

  [[nodiscard]] std::vector<Plot> plots() const { return {histogram(), difference()}; }

 private:
  using Shape = Series::Shape;
  using Role = Series::Role;

  // Three standard deviations on the arcsine scale, which keeps its width near 0 and 1.
  [[nodiscard]] std::pair<double, double> chance_of(double share) const {
    const double angle = std::asin(std::sqrt(std::clamp(share, 0.0, 1.0)));
    const double reach = 1.5 / std::sqrt(size_);
    return {square(std::sin(std::max(0.0, angle - reach))),
            square(std::sin(std::min(std::numbers::pi / 2, angle + reach)))};
  }

  // A cut midway between possible values parts rounded draws as it parts the law.
  [[nodiscard]] double between_values(double x) const {
    const double step = standard_.step(x);
    return step > 1e-12 * std::abs(x) ? (std::floor(x / step + 1e-6) + 0.5) * step : x;
  }

  [[nodiscard]] std::vector<double> bin_edges() const {
    constexpr int bins = 24;
    double low = std::fmin(seen_.quantile(0.005), standard_.quantile(0.005));
    const double high = std::fmax(seen_.quantile(0.995), standard_.quantile(0.995));
    low -= std::max(standard_.step(low), high > low ? (high - low) / 1000 : 1);
    std::vector<double> edges;
    for (int i = 0; i <= bins; ++i) {
      const double edge = between_values(std::lerp(low, high, static_cast<double>(i) / bins));
      if (std::isfinite(edge) && (edges.empty() || edge > edges.back())) {
        edges.push_back(edge);
      }
    }
    return edges;
  }

  [[nodiscard]] std::string about_band() const {
    return fmt::format("The band allows for autocorrelation: it is that of {} independent draws.",
                       grouped(static_cast<std::uint64_t>(std::max(1.0, std::round(size_)))));
  }

  [[nodiscard]] Plot histogram() const {
    const std::vector<double> edges = bin_edges();
    Series band{"chance (3 sd)", Shape::band, Role::chance};
    Series bars{"draws", Shape::bars, Role::observed, edges};
    Series faults{"outside the band", Shape::bars, Role::flagged, edges};
    Series expected{fmt::format("the {}", kind_), Shape::steps, Role::expected, edges};
    for (std::size_t i = 1; i < edges.size(); ++i) {
      const double width = edges[i] - edges[i - 1];
      const double share = seen_.cdf(edges[i]) - seen_.cdf(edges[i - 1]);
      const double due = standard_.cdf(edges[i]) - standard_.cdf(edges[i - 1]);
      const auto [least, most] = chance_of(due);
      const bool fault = failed_ && (share < least || share > most);
      bars.y.push_back(fault ? 0 : share / width);
      faults.y.push_back(fault ? share / width : 0);
      expected.y.push_back(due / width);
      band.x.insert(band.x.end(), {edges[i - 1], edges[i]});
      band.y.insert(band.y.end(), 2, least / width);
      band.upper.insert(band.upper.end(), 2, most / width);
    }
    Plot plot{fmt::format("Draws of {} against the {}", name_, kind_),
              "All chains together, but for the outermost 1% at most. " + about_band(),
              {name_},
              {"density"},
              {std::move(bars)}};
    if (std::ranges::any_of(faults.y, [](double y) { return y > 0; })) {
      plot.series.push_back(std::move(faults));
    }
    plot.series.push_back(std::move(band));
    plot.series.push_back(std::move(expected));
    return plot;
  }

  [[nodiscard]] Plot difference() const {
    constexpr int points = 100;
    Series band{"chance (3 sd)", Shape::band, Role::chance, {0}, {0}, {0}};
    Series line{"draws", Shape::line, Role::observed, {0}, {0}};
    Series worst{"farthest outside", Shape::points, Role::flagged};
    double farthest = 0;
    const auto add = [&](double due, double share) {
      const auto [least, most] = chance_of(due);
      line.x.push_back(due);
      line.y.push_back(share - due);
      band.y.push_back(least - due);
      band.upper.push_back(most - due);
      if (const double beyond = std::max(least - share, share - most); beyond > farthest) {
        farthest = beyond;
        worst.x = {due};
        worst.y = {share - due};
      }
    };
    for (int i = 1; i < points; ++i) {
      const double cut = between_values(standard_.quantile(static_cast<double>(i) / points));
      if (const double due = standard_.cdf(cut); due > line.x.back()) {
        add(due, seen_.cdf(cut));
      }
    }
    add(1, 1);
    band.x = line.x;
    Plot plot{fmt::format("Cdf of {} minus that of the {}", name_, kind_),
              "Above 0, too many draws lie below that quantile. " + about_band(),
              {fmt::format("quantile of the {}", kind_)},
              {"excess share of draws below it"},
              {std::move(band), std::move(line)}};
    plot.series.push_back(
        {fmt::format("the {}", kind_), Shape::line, Role::expected, {0, 1}, {0, 0}});
    if (failed_ && farthest > 0) {
      plot.series.push_back(std::move(worst));
    }
    return plot;
  }

  std::string name_;
  Curve seen_;
  std::string_view kind_;
  Curve standard_;
  double size_;
  bool failed_;
};

}  // namespace

std::vector<Plot> law_plots(const Diagnosed& parameter, const laws::Law& law,
                            const precision::Precision& precision, bool failed) {
  if (!all_finite(parameter.draws.values)) {
    return {};
  }
  const std::vector<double> values = ascending_draws(parameter.draws);
  Curve curve{[&](double x) { return law.split(x).lower; },
              [&](double p) { return laws::quantile(law, p); },
              [&](double x) { return std::max(law.discrete() ? 1.0 : 0.0, precision.step(x)); }};
  return CurveComparison(parameter.diagnostic.name, empirical_curve(values, parameter), "law",
                         std::move(curve), failed)
      .plots();
}

std::vector<Plot> reference_plots(const Diagnosed& parameter, const Diagnosed& reference,
                                  bool failed) {
  if (!all_finite(parameter.draws.values) || !all_finite(reference.draws.values)) {
    return {};
  }
  const std::vector<double> values = ascending_draws(parameter.draws);
  const std::vector<double> trusted = ascending_draws(reference.draws);
  return CurveComparison(parameter.diagnostic.name, empirical_curve(values, parameter), "reference",
                         empirical_curve(trusted, reference), failed)
      .plots();
}

}  // namespace assay::chains
