// The stored form of a result. docs/formats.md describes it; a field, once released, stays.
#include <nlohmann/json.hpp>

#include "assay/reports/reports.hpp"

namespace assay {
namespace {

using Json = nlohmann::ordered_json;

constexpr int format_version = 1;

Json object_of(const std::vector<Parameter>& parameters) {
  Json object = Json::object();
  for (const Parameter& parameter : parameters) {
    std::visit([&](const auto& value) { object[parameter.name] = value; }, parameter.value);
  }
  return object;
}

Json object_of(const Outcome& outcome) {
  Json object{{"test", outcome.test},
              {"parameters", object_of(outcome.parameters)},
              {"statistic", outcome.statistic},
              {"verdict", to_string(outcome.verdict)},
              {"value", outcome.value},
              {"log10_p", outcome.log10_p},
              {"log10_threshold", outcome.log10_threshold},
              {"bytes", outcome.bytes},
              {"blocks", outcome.blocks},
              {"attempt", outcome.attempt},
              {"finding", outcome.finding},
              {"meaning", outcome.meaning}};
  const auto unless_empty = [&object](const char* key, const auto& value) {
    if (!value.empty()) {
      object[key] = value;
    }
  };
  unless_empty("sensitivity", outcome.sensitivity);
  unless_empty("first_stage_statistics", outcome.first_stage_statistics);
  unless_empty("first_stage_p_values", outcome.first_stage_p_values);
  return object;
}

}  // namespace

std::string to_json(const Result& result) {
  Json results = Json::array();
  for (const Outcome& outcome : result.results) {
    results.push_back(object_of(outcome));
  }
  Json skipped = Json::array();
  for (const Skipped& test : result.skipped) {
    skipped.push_back({{"test", test.test},
                       {"parameters", object_of(test.parameters)},
                       {"bytes_needed", test.bytes_needed}});
  }
  const Subject& subject = result.subject;
  const Json root{{"format_version", format_version},
                  {"verdict", to_string(result.verdict)},
                  {"reason", result.reason},
                  {"alpha", result.alpha},
                  {"subject",
                   {{"kind", subject.kind},
                    {"name", subject.name},
                    {"source", subject.source},
                    {"input", subject.input},
                    {"bits", subject.bits}}},
                  {"seed", result.seed},
                  {"version", result.version},
                  {"replay", result.replay},
                  {"battery", result.battery},
                  {"bytes", result.bytes},
                  {"count", result.count},
                  {"seconds", result.seconds},
                  {"notes", result.notes},
                  {"skipped", skipped},
                  {"results", results}};
  return root.dump(2, ' ', false, Json::error_handler_t::replace) + "\n";
}

}  // namespace assay
