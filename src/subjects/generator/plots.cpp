#include "src/subjects/generator/plots.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "src/stats/multinomial.hpp"

namespace assay::generator {
namespace {

using Shape = Series::Shape;
using Role = Series::Role;

// A sound generator leaves the band of one plot with at most this chance. A plot of the worst of
// several tests divides it among them.
constexpr double band_level = 0.01;

void add_entry(Series& series, double x, double y) {
  series.x.push_back(x);
  series.y.push_back(y);
}

void add_entry(Series& series, double x, double low, double high) {
  add_entry(series, x, low);
  series.upper.push_back(high);
}

// Strong evidence needs a logarithmic axis, which has no place for none.
Plot with_evidence_axis(Plot plot) {
  plot.y.label = "evidence, −log₁₀ p";
  for (const Series& series : plot.series) {
    plot.y.logarithmic |= std::ranges::any_of(series.y, [](double y) { return y > 50; });
  }
  for (Series& series : plot.series) {
    std::ranges::transform(series.y, series.y.begin(),
                           [&](double y) { return std::max(plot.y.logarithmic ? 0.1 : 0.0, y); });
  }
  return plot;
}

Plot evidence_by_length(const Sighting& seen, const input::Format& format) {
  constexpr std::size_t named = 3;
  std::vector<std::pair<double, std::string>> order;
  for (const auto& [test, log10_p] : seen.attempt.looks.back().least_log10_p) {
    order.emplace_back(log10_p, test);
  }
  std::ranges::sort(order);
  std::vector<Series> tests;
  std::map<std::string, std::size_t> place;
  // The first round may be all that there is, and then one length has a point for each test.
  const bool single = seen.attempt.looks.size() == 1;
  for (const auto& [log10_p, test] : order) {
    if (tests.size() <= named) {
      tests.push_back({tests.size() < named ? test : "the worst of the others",
                       single ? Shape::points : Shape::line});
    }
    place[test] = tests.size() - 1;
  }
  Series chance{"chance", Shape::band, Role::chance};
  Series limit{"fails above", Shape::line, Role::expected};
  const auto looks = static_cast<double>(seen.attempt.looks.size());
  for (const judge::LookRecord& look : seen.attempt.looks) {
    const double bytes = static_cast<double>(look.count) * format.stored_bits / 8;
    for (const double factor : single ? std::vector{0.5, 2.0} : std::vector{1.0}) {
      add_entry(chance, factor * bytes, 0, std::log10(look.statistics * looks / band_level));
      add_entry(limit, factor * bytes, -look.log10_threshold);
    }
    for (const auto& [test, log10_p] : look.least_log10_p) {
      Series& series = tests.at(place.at(test));
      if (series.x.empty() || series.x.back() != bytes) {
        add_entry(series, bytes, 0);
      }
      series.y.back() = std::max(series.y.back(), -log10_p);
    }
  }
  tests.insert(tests.begin(), {chance, limit});
  return with_evidence_axis({"Evidence against stream length",
                             "The least p-value of each test at each look. A real flaw keeps "
                             "climbing as the stream grows; a sound "
                             "generator stays in the band in at least 99 runs of 100.",
                             {"bytes read", true},
                             {},
                             std::move(tests)});
}

std::optional<Plot> evidence_by_bit(const Instances& instances, unsigned bits) {
  std::map<std::string, std::vector<double>> least;
  double trials = 0;
  for (const auto& instance : instances) {
    const std::vector<double> log_p =
        instance->blocks() > 0 ? instance->test().log_p_by_bit() : std::vector<double>{};
    if (!log_p.empty()) {
      std::vector<double>& own =
          least.try_emplace(instance->entry().test.name(), log_p).first->second;
      std::ranges::transform(own, log_p, own.begin(),
                             [](double a, double b) { return std::fmin(a, b); });
      trials += bits;
    }
  }
  if (least.empty() || bits == 1) {
    return std::nullopt;
  }
  const double top = std::log10(trials / band_level);
  Plot plot{
      "Evidence against each bit",
      "Three tests can name a bit: whether it is biased, tied to another, or a linear recurrence. "
      "Bits above the band are suspect; a flaw of whole words need not show here.",
      {"bit of the word (0 is the lowest)"},
      {},
      {{"chance", Shape::band, Role::chance, {-0.5, bits - 0.5}, {0, 0}, {top, top}}}};
  for (const auto& [test, log_p] : least) {
    Series& series = plot.series.emplace_back(Series{test, Shape::points});
    for (unsigned bit = 0; bit < bits; ++bit) {
      if (!std::isnan(log_p.at(bit))) {
        add_entry(series, bit, std::min(-log_p[bit] / std::numbers::ln10, -log10_impossible));
      }
    }
  }
  return with_evidence_axis(std::move(plot));
}

// The count, on the side of `beyond`, at which a class's deviance reaches `limit`. Chernoff's bound
// gives each side a chance of at most exp(-limit / 2).
double count_at_deviance(double mean, double beyond, double limit) {
  double inside = mean;
  for (int step = 0; step < 40; ++step) {
    const double middle = (inside + beyond) / 2;
    (stats::class_deviance(middle, mean) > limit ? beyond : inside) = middle;
  }
  return beyond;
}

Plot counts_plot(const std::string& label, const ClassCounts& counts, double candidates) {
  constexpr std::size_t most_classes = 150;
  const std::size_t classes = counts.observed.size();
  const auto total =
      static_cast<double>(std::reduce(counts.observed.begin(), counts.observed.end()));
  const std::size_t shown = classes <= most_classes ? classes : 64;
  const std::size_t first =
      std::min(counts.furthest - std::min(counts.furthest, shown / 2), classes - shown);
  const double limit = 2 * std::log(2 * static_cast<double>(classes) * candidates / band_level);
  const auto mean_of = [&](std::size_t i) {
    return std::max(total * counts.probabilities[i], 1e-300);
  };
  // Beside large counts the band would be too thin to see, so they are drawn as differences.
  const bool differences = total * *std::ranges::max_element(counts.probabilities) > 3000;
  Series chance{"chance", Shape::band, Role::chance};
  Series expected{"expected", Shape::steps, Role::expected};
  Series observed{"observed", Shape::points};
  Series flagged{"beyond chance", Shape::points, Role::flagged};
  for (std::size_t i = first; i < first + shown; ++i) {
    const auto x = static_cast<double>(i);
    const auto count = static_cast<double>(counts.observed[i]);
    const double mean = mean_of(i);
    const double origin = differences ? mean : 0;
    const double reach = std::sqrt(limit * mean) + limit;
    const double low = std::floor(count_at_deviance(mean, std::max(0.0, mean - reach), limit));
    const double high = std::ceil(count_at_deviance(mean, mean + reach, limit));
    add_entry(chance, x - 0.5, low - origin, high - origin);
    add_entry(chance, x + 0.5, low - origin, high - origin);
    add_entry(expected, x - 0.5, mean - origin);
    add_entry(count < low || count > high ? flagged : observed, x, count - origin);
  }
  add_entry(expected, expected.x.back() + 1, expected.y.back());
  return {
      "Observed against expected counts",
      fmt::format(
          "Of the tests that count classes, {} fits worst. Its classes run from {} to {}{}.", label,
          counts.name(first), counts.name(first + shown - 1),
          shown < classes ? fmt::format(": the {} of {} around the furthest off", shown, classes)
                          : ""),
      {"class, counted from 0"},
      {differences ? "count − expected count" : "count"},
      {chance, expected, observed, flagged}};
}

std::optional<Plot> worst_counts(const Sighting& seen, const Instances& instances) {
  const Instance* worst = nullptr;
  double least = 1;
  double candidates = 0;
  for (std::size_t i = 0; i < instances.size(); ++i) {
    if (instances[i]->test().counts_classes() && seen.least_log10_p[i] <= 0) {
      ++candidates;
      worst = seen.least_log10_p[i] < least ? instances[i].get() : worst;
      least = std::min(least, seen.least_log10_p[i]);
    }
  }
  return worst == nullptr
             ? std::nullopt
             : std::optional(counts_plot(worst->label(), worst->test().class_counts(), candidates));
}

// The band is that of Dvoretzky, Kiefer and Wolfowitz, with Massart's constant.
Plot diagonal_plot(std::vector<double> p_values, double level, std::string caption) {
  constexpr std::size_t most_points = 400;
  std::ranges::sort(p_values);
  const auto count = static_cast<double>(p_values.size());
  const double reach = std::min(1.0, std::sqrt(std::log(2 / level) / (2 * count)));
  Series chance{"chance", Shape::band, Role::chance};
  for (const double x : {0.0, std::min(reach, 1 - reach), std::max(reach, 1 - reach), 1.0}) {
    add_entry(chance, x, std::max(0.0, x - reach), std::min(1.0, x + reach));
  }
  Series observed{"a block", Shape::points};
  for (std::size_t i = 0; i < p_values.size(); i += divide_up(p_values.size(), most_points)) {
    add_entry(observed, (static_cast<double>(i) + 0.5) / count, p_values[i]);
  }
  return {"First-stage p-values",
          std::move(caption),
          {"rank among the blocks, as a share"},
          {"p-value of the block"},
          {chance, {"uniform", Shape::line, Role::expected, {0, 1}, {0, 1}}, observed}};
}

std::optional<Plot> first_stage_plot(const Sighting& seen, const Instances& instances) {
  // The least uniform of many sound tests would look alarming, so it is shown only if it stands
  // out.
  const Outcome* worst = nullptr;
  const Outcome* longest = nullptr;
  double candidates = 0;
  for (const Outcome& outcome : seen.attempt.outcomes) {
    if (const std::size_t blocks = outcome.first_stage_p_values.size(); blocks > 0) {
      ++candidates;
      worst = worst == nullptr || outcome.log10_p < worst->log10_p ? &outcome : worst;
      longest =
          longest == nullptr || blocks > longest->first_stage_p_values.size() ? &outcome : longest;
    }
  }
  if (worst != nullptr && longest != nullptr) {
    const bool stands_out = worst->log10_p < std::log10(band_level / 2 / candidates);
    const Outcome& shown = stands_out ? *worst : *longest;
    return diagonal_plot(
        shown.first_stage_p_values, band_level / 2,
        fmt::format("The {} blocks of {}, the test {}. They should follow the diagonal.",
                    shown.first_stage_p_values.size(), shown.label(),
                    stands_out ? "whose p-values are least uniform" : "with the most blocks"));
  }
  std::vector<double> p_values;
  for (const auto& instance : instances) {
    std::ranges::transform(
        instance->first_stage(), std::back_inserter(p_values),
        [](const auto& block) { return std::exp(block.second.tails.log_upper); });
  }
  return p_values.empty()
             ? std::nullopt
             : std::optional(diagonal_plot(
                   std::move(p_values), band_level,
                   "The run was too short for a second stage, so these are the blocks of all "
                   "tests. They "
                   "should follow the diagonal. Tests share data, so the band is only a guide."));
}

}  // namespace

std::vector<Plot> evidence_plots(const Sighting& seen, const Instances& instances,
                                 const input::Format& format) {
  std::vector<Plot> plots;
  if (!seen.attempt.looks.empty()) {
    plots.push_back(evidence_by_length(seen, format));
  }
  for (const std::optional<Plot>& plot :
       {evidence_by_bit(instances, format.bits), worst_counts(seen, instances),
        first_stage_plot(seen, instances)}) {
    if (plot) {
      plots.push_back(*plot);
    }
  }
  return plots;
}

}  // namespace assay::generator
