// The fields of the stored result, listed once for the writer and the reader. docs/formats.md
// describes them; a field, once released, stays.
//
// `required` fields were in the first release. `added` fields are always written, but an older
// file may lack them. `optional` fields are left out while they are empty.
#pragma once

#include <array>
#include <concepts>
#include <string_view>
#include <type_traits>

#include "assay/run/result.hpp"

namespace assay::reports {

inline constexpr int format_version = 1;

/// In the order of the enumerators.
inline constexpr std::array<std::string_view, 6> shape_names{"line", "steps", "points",
                                                             "bars", "band",  "intervals"};
inline constexpr std::array<std::string_view, 4> role_names{"observed", "expected", "chance",
                                                            "flagged"};

template <class Given, class Record>
concept RecordOf = std::same_as<std::remove_const_t<Given>, Record>;

void visit_fields(auto& to, RecordOf<Outcome> auto& outcome) {
  to.required("test", outcome.test);
  to.required("parameters", outcome.parameters);
  to.required("statistic", outcome.statistic);
  to.required("verdict", outcome.verdict);
  to.required("value", outcome.value);
  to.required("log10_p", outcome.log10_p);
  to.required("log10_threshold", outcome.log10_threshold);
  to.required("bytes", outcome.bytes);
  to.required("blocks", outcome.blocks);
  to.optional("count", outcome.count);
  to.required("attempt", outcome.attempt);
  to.optional("asymptotic", outcome.asymptotic);
  to.required("finding", outcome.finding);
  to.required("meaning", outcome.meaning);
  to.optional("sensitivity", outcome.sensitivity);
  to.optional("first_stage_statistics", outcome.first_stage_statistics);
  to.optional("first_stage_p_values", outcome.first_stage_p_values);
}

void visit_fields(auto& to, RecordOf<Skipped> auto& skipped) {
  to.required("test", skipped.test);
  to.required("parameters", skipped.parameters);
  to.required("bytes_needed", skipped.bytes_needed);
}

void visit_fields(auto& to, RecordOf<Subject> auto& subject) {
  to.required("kind", subject.kind);
  to.required("name", subject.name);
  to.required("source", subject.source);
  to.required("input", subject.input);
  to.required("bits", subject.bits);
  to.optional("law", subject.law);
  to.optional("unit", subject.unit);
}

void visit_fields(auto& to, RecordOf<Figure> auto& figure) {
  to.required("name", figure.name);
  to.required("value", figure.value);
  to.optional("expected", figure.expected);
  to.optional("standard_error", figure.standard_error);
}

void visit_fields(auto& to, RecordOf<Diagnostic> auto& row) {
  to.required("name", row.name);
  to.added("constant", row.constant);
  to.required("mean", row.mean);
  to.required("sd", row.sd);
  to.required("rhat", row.rhat);
  to.required("ess_bulk", row.ess_bulk);
  to.required("ess_tail", row.ess_tail);
  to.required("mcse_mean", row.mcse_mean);
  to.required("gelman_rubin", row.gelman_rubin);
  to.required("ess_batch_means", row.ess_batch_means);
  to.required("ess_geyer", row.ess_geyer);
}

void visit_fields(auto& to, RecordOf<Series> auto& series) {
  to.optional("name", series.name);
  to.required("shape", series.shape);
  to.required("role", series.role);
  to.required("x", series.x);
  to.required("y", series.y);
  to.optional("upper", series.upper);
}

void visit_fields(auto& to, RecordOf<Axis> auto& axis) {
  to.required("label", axis.label);
  to.optional("logarithmic", axis.logarithmic);
  to.optional("categories", axis.categories);
}

void visit_fields(auto& to, RecordOf<Plot> auto& plot) {
  to.required("title", plot.title);
  to.required("caption", plot.caption);
  to.required("x", plot.x);
  to.required("y", plot.y);
  to.required("series", plot.series);
}

void visit_fields(auto& to, RecordOf<Share> auto& share) {
  to.required("index", share.shard.index);
  to.required("count", share.shard.count);
  to.required("jobs", share.jobs);
  to.required("campaign", share.campaign);
  to.optional("data", share.data);
}

void visit_fields(auto& to, RecordOf<Result> auto& result) {
  to.optional("title", result.title);
  to.required("verdict", result.verdict);
  to.optional("expect_failure", result.expect_failure);
  to.required("reason", result.reason);
  to.optional("doubts", result.doubts);
  to.optional("error", result.error);
  to.optional("likely_cause", result.likely_cause);
  to.required("alpha", result.alpha);
  to.required("subject", result.subject);
  to.required("seed", result.seed);
  to.required("version", result.version);
  to.required("replay", result.replay);
  to.required("battery", result.battery);
  to.required("bytes", result.bytes);
  to.required("count", result.count);
  to.required("seconds", result.seconds);
  to.required("notes", result.notes);
  to.added("warnings", result.warnings);
  to.required("skipped", result.skipped);
  to.required("results", result.results);
  to.optional("figures", result.figures);
  to.optional("diagnostics", result.diagnostics);
  to.optional("share", result.share);
  to.optional("checks", result.checks);
  to.optional("plots", result.plots);
}

}  // namespace assay::reports
