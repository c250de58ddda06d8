#include "reports/result_tables.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <tuple>

#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay::reports {
namespace {

Cell fixed_cell(double value, int decimals) {
  Cell cell = number_cell(value, 4);
  if (std::abs(value) < 1e9) {
    cell.text = fmt::format("{:.{}f}", value, decimals);
  }
  return cell;
}

// Enough digits to show a difference of one standard error.
int digits_for(const Figure& figure) {
  const double ratio = std::abs(figure.value / figure.standard_error.value_or(NAN));
  return std::isfinite(ratio) && ratio > 1e4 ? std::min(15, 3 + static_cast<int>(std::log10(ratio)))
                                             : 6;
}

Cell probability_cell(double log10_p) { return {describe_probability(log10_p), log10_p}; }

Cell count_cell(std::uint64_t count) { return {grouped(count), static_cast<double>(count)}; }

Cell data_cell(const Subject& subject, std::uint64_t bytes, std::uint64_t count) {
  return {describe_data(subject, bytes, count),
          static_cast<double>(subject.unit.empty() ? bytes : count)};
}

}  // namespace

Cell standing_cell(Standing standing) {
  const Tone tone = standing >= Standing::failed_as_expected ? Tone::good
                    : standing == Standing::inconclusive     ? Tone::unsure
                                                             : Tone::bad;
  return {standing_word(standing), static_cast<double>(standing), tone};
}

Cell amount_cell(const Result& result) {
  if (!result.checks.empty()) {
    return {counted(check_rows(result).size(), "check")};
  }
  return result.bytes == 0 && result.count == 0
             ? Cell{}
             : data_cell(result.subject, result.bytes, result.count);
}

Table results_table(const Result& result, std::size_t most) {
  const bool cut = result.results.size() > most;
  std::vector<std::tuple<bool, double, const Outcome*>> order;
  order.reserve(result.results.size());
  for (const Outcome& outcome : result.results) {
    const bool failed = outcome.verdict == Verdict::fail;
    order.emplace_back(!failed, failed || cut ? outcome.log10_p : 0, &outcome);
  }
  std::ranges::sort(order);
  order.resize(std::min(order.size(), most));
  // The findings of a generator's passes say no more than their values.
  const bool generator = result.subject.kind == "generator";
  Table table{{{"Test"},
               {"Verdict"},
               {"p", true},
               {"Statistic"},
               generator ? Column{"Value", true} : Column{"Finding"},
               {"Fails below", true},
               {generator ? "Data" : "Values", true}}};
  if (generator) {
    table.columns.push_back({"Blocks", true});
  }
  for (const auto& [passed, log10_p, outcome] : order) {
    Cell verdict = standing_cell(standing_of({.verdict = outcome->verdict}));
    verdict.text = lower_case(verdict.text);
    table.rows.push_back(
        {{outcome->label(), {}, Tone::code},
         verdict,
         probability_cell(outcome->log10_p),
         {outcome->statistic + (outcome->asymptotic ? ", asymptotic" : "") +
          (outcome->attempt > 1 ? ", retried" : "")},
         generator ? number_cell(outcome->value) : Cell{outcome->finding},
         probability_cell(outcome->log10_threshold),
         generator ? data_cell(result.subject, outcome->bytes, 0) : count_cell(outcome->count)});
    if (generator) {
      table.rows.back().push_back(count_cell(outcome->blocks));
    }
  }
  if (cut) {
    table.footnote =
        fmt::format("These are the worst {} of {} statistics; the JSON result has all.",
                    grouped(most), grouped(result.results.size()));
  }
  return table;
}

Table skipped_table(const Result& result, std::size_t most) {
  Table table{{{"Test"}, {"Needs", true}}};
  for (const Skipped& test : result.skipped) {
    table.rows.push_back({{test.label(), {}, Tone::code},
                          test.bytes_needed == 0
                              ? Cell{}
                              : data_cell(result.subject, test.bytes_needed, test.bytes_needed)});
  }
  return cut_to(std::move(table), most);
}

Table settings_table(const Result& result) {
  const Subject& subject = result.subject;
  Table table{.columns = {{"Setting"}, {"Value"}}, .sortable = false};
  const auto add = [&table](const char* name, const std::string& value) {
    if (!value.empty()) {
      table.rows.push_back({{name}, {value}});
    }
  };
  add("Kind", subject.kind);
  add("Source", subject.source);
  add("Law", subject.law);
  if (subject.kind == "generator" && result.checks.empty()) {
    add("Data", fmt::format("{}: {} {}", describe_bytes(result.bytes), grouped(result.count),
                            describe_words(subject)));
  } else {
    add("Data", amount_cell(result).text);
    add("Input", subject.input);
  }
  add("Battery", result.battery);
  if (result.alpha > 0) {  // Otherwise it is a verdict of theory.
    add("False-alarm rate", describe_rate(result));
    add("Seed", std::to_string(result.seed));
    add("Time", fmt::format("{:.2f} s", result.seconds));
  }
  add("Assay", result.version);
  return table;
}

Table first_stage_table(const Result& result, std::size_t most) {
  Table table{{{"Test"}, {"Block", true}, {"Statistic", true}, {"p", true}}};
  for (const Outcome& outcome : result.results) {
    const std::size_t count =
        std::min(outcome.first_stage_statistics.size(), outcome.first_stage_p_values.size());
    for (std::size_t i = 0; i < count; ++i) {
      table.rows.push_back({{outcome.label(), {}, Tone::code},
                            number_cell(static_cast<double>(i + 1)),
                            number_cell(outcome.first_stage_statistics[i]),
                            number_cell(outcome.first_stage_p_values[i], 4)});
    }
  }
  return cut_to(std::move(table), most);
}

Table figures_table(const Result& result, std::size_t most) {
  const auto& figures = result.figures;
  const bool expected =
      std::ranges::any_of(figures, [](const Figure& one) { return one.expected.has_value(); });
  const bool errors = std::ranges::any_of(
      figures, [](const Figure& one) { return one.standard_error.has_value(); });
  Table table{{{"Figure"}, {"Value", true}}};
  if (expected) {
    table.columns.push_back({"Expected", true});
  }
  if (errors) {
    table.columns.push_back({"Standard error", true});
  }
  for (const Figure& figure : figures) {
    std::vector<Cell> row{{figure.name}, number_cell(figure.value, digits_for(figure))};
    if (expected) {
      row.push_back(figure.expected ? number_cell(*figure.expected, digits_for(figure)) : Cell{});
    }
    if (errors) {
      row.push_back(figure.standard_error ? number_cell(*figure.standard_error, 2) : Cell{});
    }
    table.rows.push_back(std::move(row));
  }
  return cut_to(std::move(table), most);
}

Table diagnostics_table(const Result& result, std::size_t most, bool classical) {
  Table table{{{"Parameter"},
               {"Mean", true},
               {"MCSE", true},
               {"SD", true},
               {"R-hat", true},
               {"Bulk ESS", true},
               {"Tail ESS", true}}};
  if (classical) {
    table.columns.insert(table.columns.end(),
                         {{"Gelman–Rubin", true}, {"Batch-means ESS", true}, {"Geyer ESS", true}});
  }
  for (const Diagnostic* one : varying_parameters(result, most)) {
    std::vector<Cell> row{{one->name},
                          number_cell(one->mean),
                          number_cell(one->mcse_mean, 2),
                          number_cell(one->sd, 4),
                          fixed_cell(one->rhat, 3),
                          fixed_cell(one->ess_bulk, 0),
                          fixed_cell(one->ess_tail, 0)};
    if (classical) {
      row.insert(row.end(), {fixed_cell(one->gelman_rubin, 3), fixed_cell(one->ess_batch_means, 0),
                             fixed_cell(one->ess_geyer, 0)});
    }
    table.rows.push_back(std::move(row));
  }
  const auto varying = static_cast<std::size_t>(
      std::ranges::count(result.diagnostics, false, &Diagnostic::constant));
  if (varying > most) {
    table.footnote =
        fmt::format("These are the worst {} of {} parameters; the JSON result has all.",
                    grouped(most), grouped(varying));
  }
  return table;
}

Table checks_table(const std::vector<CheckRow>& rows, std::size_t most, std::size_t linked) {
  Table table{{{"Check"}, {"Verdict"}, {"Least p", true}, {"Data", true}, {"Why"}}};
  for (const CheckRow& row : rows) {
    const Outcome* worst = worst_outcome(*row.result);
    const std::string& cause = row.result->likely_cause;
    const std::size_t index = table.rows.size();
    table.rows.push_back({{row.name, {}, Tone::code, index < linked ? check_anchor(index) : ""},
                          standing_cell(row.standing),
                          worst != nullptr ? probability_cell(worst->log10_p) : Cell{},
                          amount_cell(*row.result),
                          {row.why() + (cause.empty() ? "" : " Likely cause: " + cause)}});
  }
  return cut_to(std::move(table), most);
}

std::string check_anchor(std::size_t row) { return fmt::format("check-{}", row + 1); }

}  // namespace assay::reports
