#include "reports/conversions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay::reports {
namespace {

Plot merit_plot(const SpectralResult& spectral) {
  Series allowed{"accepted", Series::Shape::band, Series::Role::chance};
  Series good{"merit", Series::Shape::points};
  Series poor{"too low", Series::Shape::points, Series::Role::flagged};
  for (const SpectralFigure& figure : spectral.figures) {
    for (const double side : {-0.5, 0.5}) {
      allowed.x.push_back(figure.dimension + side);
      allowed.y.push_back(least_merit);
      allowed.upper.push_back(1);
    }
    Series& series = figure.merit < least_merit ? poor : good;
    series.x.push_back(figure.dimension);
    series.y.push_back(figure.merit);
  }
  return {"Merit in each dimension",
          "All tuples lie on parallel planes. The merit is 1 if these are as close together as the "
          "modulus permits. Good multipliers reach 0.6; the limit is a rule of thumb.",
          {"dimension"},
          {"merit"},
          {allowed, good, poor}};
}

Plot calibration_plot(const CalibrationResult& calibration, double log10_threshold) {
  std::vector<double> evidence;
  evidence.reserve(calibration.rows.size());
  for (const Calibration& row : calibration.rows) {
    evidence.push_back(-row.log10_p);
  }
  std::ranges::sort(evidence, std::greater{});
  const auto count = static_cast<double>(evidence.size());
  Series kept{"kept its law", Series::Shape::points};
  Series broken{"broke its law", Series::Shape::points, Series::Role::flagged};
  for (std::size_t i = 0; i < evidence.size(); ++i) {
    Series& series = evidence[i] >= -log10_threshold ? broken : kept;
    series.x.push_back(static_cast<double>(i + 1));
    series.y.push_back(evidence[i]);
  }
  const Series chance{"chance",
                      Series::Shape::band,
                      Series::Role::chance,
                      {1, count},
                      {0, 0},
                      {-log10_threshold, -log10_threshold}};
  return {"Evidence against each null law",
          "Each point is one statistic over all seeds. One above the band fails.",
          {"statistics, worst first", true},
          {"−log₁₀ p"},
          {chance, kept, broken}};
}

}  // namespace

Result as_result(const SpectralResult& spectral) {
  Result result{.verdict = spectral.verdict,
                .reason = spectral.reason,
                .subject = {"spectral", spectral.subject, "built-in"},
                .version = std::string(version()),
                .notes = {fmt::format("Period: {}.", spectral.period_reason)},
                .plots = {merit_plot(spectral)}};
  for (const SpectralFigure& figure : spectral.figures) {
    result.figures.push_back(
        {fmt::format("merit in dimension {}", figure.dimension), figure.merit});
    result.notes.push_back(
        fmt::format("In dimension {}, ν² = {} and the planes have the normal ({}).",
                    figure.dimension, figure.squared_length, fmt::join(figure.normal, ", ")));
  }
  result.notes.emplace_back(
      "The merit compares ν with the best lattice of this modulus, so a small generator may pass "
      "here and still fail 'assay generator'.");
  return result;
}

std::string calibration_text(const Result& result) {
  std::string text = fmt::format(
      "{}  {}\n\n| Verdict | p | Values | Spread | At most 0.01 | Statistic | Test "
      "|\n|---|--:|--:|--:|--:|---|---|\n",
      verdict_word(result.verdict), printable(result.reason));
  std::string verdicts;
  for (const Outcome& row : result.results) {
    if (row.statistic == "verdict" || row.statistic == "power") {
      verdicts += fmt::format("| {:<7} | {} | {} |\n", to_string(row.verdict), printable(row.test),
                              printable(row.finding));
      continue;
    }
    text += fmt::format("| {:<7} | {:>8} | {:>7} | {:>6} | {:>7} | {:<15} | {} |\n",
                        to_string(row.verdict), describe_probability(row.log10_p), row.count,
                        row.statistic == "first stage" ? fmt::format("{:.4f}", row.value) : "",
                        printable(row.finding.substr(0, row.finding.find(' '))),
                        printable(row.statistic), printable(row.test));
  }
  return verdicts.empty() ? text
                          : text + "\n| Verdict | Check | Runs |\n|---|---|---|\n" + verdicts;
}

Result as_result(const CalibrationResult& calibration, const CalibrationOptions& options) {
  const std::size_t rows = std::max<std::size_t>(calibration.rows.size(), 1);
  const double log10_threshold = std::log10(options.run.alpha / static_cast<double>(rows));
  Result result{.verdict = calibration.verdict,
                .reason = calibration.reason,
                .alpha = options.run.alpha,
                .subject = Subject{.kind = "calibration",
                                   .name = options.gate.empty() ? "the tests, on chacha20"
                                                                : options.gate.string(),
                                   .source = "built-in",
                                   .unit = "p-values"},
                .seed = options.first_seed,
                .version = std::string(version()),
                .battery = options.run.battery,
                .bytes = calibration.seeds * calibration.bytes_each};
  for (const Calibration& row : calibration.rows) {
    result.count += row.count;
    result.results.push_back(
        {.test = row.test,
         .statistic = row.statistic,
         .verdict = row.verdict,
         .value = row.uniform ? row.spread : row.share_below_one_percent,
         .log10_p = row.log10_p,
         .log10_threshold = log10_threshold,
         .finding = fmt::format(
             "{:.2f}% of the p-values are at most 0.01{}", 100 * row.share_below_one_percent,
             row.uniform
                 ? fmt::format(", and their normal scores have a spread of {:.4f}", row.spread)
                 : ""),
         .meaning = row.uniform ? "Its p-values are not uniform on sound data."
                                : "Its p-values are small too often on sound data.",
         .count = row.count});
    if (row.statistic == "verdict" || row.statistic == "power") {
      Outcome& runs = result.results.back();
      runs.value = static_cast<double>(row.failures);
      runs.finding = fmt::format("{} of {} failed, and {} gave no verdict", grouped(row.failures),
                                 grouped(row.count), grouped(row.inconclusive));
      runs.meaning = row.statistic == "power" ? "" : "It fails sound data too often.";
    }
  }

  if (!calibration.rows.empty()) {
    result.plots.push_back(calibration_plot(calibration, log10_threshold));
  }
  return result;
}

}  // namespace assay::reports
