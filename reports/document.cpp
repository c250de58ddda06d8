#include "reports/document.hpp"

#include <fmt/format.h>

#include <span>

#include "reports/checks.hpp"
#include "reports/comparison.hpp"
#include "reports/result_tables.hpp"
#include "reports/summary.hpp"
#include "src/support/text.hpp"

namespace assay::reports {
namespace {

Failure describe_for_document(const FailedTest& test) {
  const Outcome& worst = *test.worst;
  return {worst.label(),
          fmt::format("p = {}{}{}", describe_probability(worst.log10_p),
                      worst.asymptotic ? " (asymptotic)" : "",
                      test.statistics > 1 ? fmt::format(", the worst of {} failing statistics",
                                                        grouped(test.statistics))
                                          : ""),
          worst.meaning, worst.finding};
}

class Composer {
 public:
  explicit Composer(const Limits& limits) : limits_(limits), plots_left_(limits.plots()) {}

  Document compose(const Result& result) {
    add(Heading{1, title_of(result.subject),
                standing_cell(standing_of({.verdict = result.verdict}))});
    add(Paragraph{"", result.reason});
    add_summary(result);
    if (result.subject.kind == comparison_kind) {
      add_comparison(result, limits_, blocks_);
    } else if (!result.checks.empty()) {
      add_gate(result);
    } else {
      add_single(result);
    }
    return std::move(blocks_);
  }

 private:
  void add(Block block) { blocks_.push_back(std::move(block)); }

  void add_paragraph(const std::string& lead, const std::string& text) {
    if (!text.empty()) {
      add(Paragraph{lead, text});
    }
  }

  void add_section(const std::string& title, Table table, const std::string& fold = "") {
    if (table.rows.empty()) {
      return;
    }
    add(Heading{2, title});
    if (fold.empty()) {
      add(std::move(table));
    } else {
      add_folded({fold, true}, std::move(table));
    }
  }

  void add_folded(FoldStart start, Block block) {
    add(std::move(start));
    add(std::move(block));
    add(FoldEnd{});
  }

  // Under a heading of its own at level 2, and under a bold word inside a check.
  void add_lines(const std::string& title, std::vector<std::string> lines, bool inner = false) {
    if (lines.empty()) {
      return;
    }
    if (const std::size_t most =
            inner ? std::min<std::size_t>(limits_.lines(), 5) : limits_.lines();
        lines.size() > most) {
      lines[most] = fmt::format("The JSON result has {} more.", grouped(lines.size() - most));
      lines.resize(most + 1);
    }
    add(inner ? Block(Paragraph{title, ""}) : Block(Heading{2, title}));
    add(Bullets{std::move(lines)});
  }

  void add_summary(const Result& result) {
    add_paragraph("Error", result.error);
    add_paragraph("Tested against", law_of(result.subject));
    add_paragraph("Likely cause", result.likely_cause);
  }

  void add_failures(const Result& result, std::size_t in_view) {
    const std::vector<FailedTest> tests = failed_tests(result);
    Failures first;
    Failures rest;
    for (const FailedTest& test : std::span(tests).first(std::min(tests.size(), limits_.lines()))) {
      (first.items.size() < in_view ? first : rest).items.push_back(describe_for_document(test));
    }
    if (!first.items.empty()) {
      add(std::move(first));
    }
    if (!rest.items.empty()) {
      const std::size_t more = tests.size() - in_view;
      const std::string shown =
          rest.items.size() < more ? fmt::format("The worst {} of ", rest.items.size()) : "";
      add_folded({shown + counted(more, "more failing test")}, std::move(rest));
    }
  }

  void add_plots(const Result& result, std::size_t most, const std::string& heading = "") {
    Plots plots{heading};
    for (const Plot& plot :
         std::span(result.plots).first(std::min({result.plots.size(), most, plots_left_}))) {
      plots.items.push_back(&plot);
    }
    plots_left_ -= plots.items.size();
    if (!plots.items.empty()) {
      add(std::move(plots));
    }
  }

  void add_replay(const Result& result) {
    if (result.replay.size() > limits_.command_bytes()) {
      add(Paragraph{"", "The replay command is too long to show; the JSON result has it."});
    } else if (!result.replay.empty()) {
      add(Command{result.replay});
    }
  }

  void add_run(const Result& result) {
    add_lines("Notes", result.notes);
    add_section("Run", settings_table(result));
    add_replay(result);
  }

  void add_diagnostics(const Result& result) {
    Table diagnostics = diagnostics_table(result, limits_.rows() / 2, true);
    const std::size_t count = diagnostics.rows.size();
    add_section("Diagnostics", std::move(diagnostics),
                count > 30 ? counted(count, "parameter") : "");
    add_paragraph("Constant parameters", some_of(constant_parameters(result), limits_.lines()));
  }

  void add_single(const Result& result) {
    if (!failed_tests(result).empty()) {
      add(Heading{2, "Failures"});
      add_failures(result, 4);
    }
    add_lines("Warnings", result.warnings);
    add_diagnostics(result);
    add_plots(result, SIZE_MAX, "Plots");
    add_section("Figures", figures_table(result, limits_.lines()));
    add_section("All results", results_table(result, limits_.rows()),
                counted(result.results.size(), "statistic"));
    add_paragraph("", describe_exactness(result));
    add_section("Skipped for too little data", skipped_table(result, limits_.lines()));
    add_lines(
        result.verdict == Verdict::fail ? "The other tests would have seen" : "It would have seen",
        headline_sensitivities(result, SIZE_MAX));
    add_run(result);
    Table stages = first_stage_table(result, limits_.rows());
    const std::size_t blocks = stages.rows.size();
    add_section("First-stage statistics", std::move(stages), counted(blocks, "block"));
  }

  void add_check(const CheckRow& row, const std::string& anchor, bool folded) {
    const Result& check = *row.result;
    add(Heading{3, row.name, standing_cell(row.standing), anchor});
    add(Paragraph{"", row.why()});
    folded = folded && row.standing != Standing::error;
    if (folded) {
      add(FoldStart{"Details"});
    }
    add_paragraph("Subject", title_of(check.subject) == row.name ? "" : title_of(check.subject));
    add_paragraph("Tested against", law_of(check.subject));
    add_paragraph("Likely cause", check.likely_cause);
    add_paragraph("Checks", tally(check_rows(check)));
    add_failures(check, 2);
    if (check.passed()) {
      add_lines("It would have seen", headline_sensitivities(check), true);
    }
    add_lines("Warnings", check.warnings, true);
    add_lines("Notes", check.notes, true);
    add_plots(check, folded ? 2 : 4);
    if (Table table = results_table(check, limits_.lines()); !table.rows.empty()) {
      add_folded({counted(check.results.size(), "statistic")}, std::move(table));
    }
    add_replay(check);
    if (folded) {
      add(FoldEnd{});
    }
  }

  // The plots of a sweep belong to no one row.
  void add_sweep_plots(const Result& parent) {
    for (const Result& sweep : parent.checks) {
      if (!sweep.checks.empty() && !sweep.expect_failure && !sweep.plots.empty() &&
          plots_left_ > limits_.plots() / 2) {
        add_plots(sweep, 2, sweep.title.empty() ? title_of(sweep.subject) : sweep.title);
      }
      add_sweep_plots(sweep);
    }
  }

  void add_gate(const Result& result) {
    const std::vector<CheckRow> rows = worst_first(check_rows(result));
    add_paragraph("Checks", tally(rows));
    add_plots(result, limits_.plots() / 4);
    // A gate of one sweep has no map but that sweep's.
    const bool lone = result.checks.size() == 1;
    if (lone) {
      add_sweep_plots(result);
    }
    add_failures(result, 4);
    add_lines("Warnings", result.warnings);

    const std::size_t in_full = std::min(checks_in_full(rows), limits_.of(most_checks_in_full, 1));
    const auto troubled =
        static_cast<std::size_t>(std::ranges::count(rows, false, &CheckRow::fine));
    const auto add_checks = [&](std::size_t first, std::size_t end, bool folded) {
      for (std::size_t i = first; i < end; ++i) {
        add_check(rows[i], check_anchor(i), folded);
      }
    };
    // A few failures come before the table. Many would bury it.
    const std::size_t before = std::min({troubled, in_full, std::size_t{3}});
    if (before > 0) {
      add(Heading{2, troubled > before ? fmt::format("The worst {} of {} that need attention",
                                                     before, grouped(troubled))
                                       : "Needs attention"});
      add_checks(0, before, false);
    }
    add_section("All checks", checks_table(rows, limits_.rows(), in_full),
                rows.size() > 30 ? counted(rows.size(), "check") : "");
    add_section("Statistics of the whole", results_table(result, limits_.lines()));
    if (!lone) {
      add_sweep_plots(result);
    }
    if (in_full > before) {
      add(Heading{2, before > 0 ? "Other checks" : "Each check"});
      add_checks(before, in_full, true);
    }
    add_section("Figures", figures_table(result, limits_.lines()));
    add_run(result);
  }

  const Limits& limits_;
  std::size_t plots_left_;
  Document blocks_;
};

}  // namespace

void fit_report(const Result& result,
                const std::function<bool(const Document&, const Limits&)>& render) {
  // After this many cuts every limit is at its least, and any report fits.
  constexpr unsigned most_cuts = 8;
  Limits limits;
  while (!render(Composer(limits).compose(result), limits) && limits.cuts < most_cuts) {
    ++limits.cuts;
  }
}

}  // namespace assay::reports
