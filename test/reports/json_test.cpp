#include <fstream>
#include <nlohmann/json.hpp>
#include <set>

#include "test/helpers.hpp"
#include "test/reports/samples.hpp"

namespace assay::testing {
namespace {

Result read_text(std::string_view text) {
  const Folder folder;
  return read_result(folder.write("r.json", text));
}

Result full_result() {
  Result result = mixed_gate();
  result.skipped = {{"hungry", {}, 5}};
  result.diagnostics = {{"name \xff", false, -0.0, 5e-324, HUGE_VAL, std::nan(""), -HUGE_VAL}};
  result.checks[0].results[0].first_stage_statistics = {1, 2};
  result.checks[0].results[0].first_stage_p_values = {0.1, 0.7};
  return result;
}

// The fields that the value has and the schema lacks, or the schema requires and the value lacks.
std::string undocumented(const nlohmann::json& value, const nlohmann::json& rule,
                         const nlohmann::json& schema) {
  if (rule.contains("$ref")) {
    return undocumented(
        value, schema.at(nlohmann::json::json_pointer(rule["$ref"].get<std::string>().substr(1))),
        schema);
  }
  std::string names;
  if (rule.contains("items")) {
    for (const nlohmann::json& item : value) {
      names += undocumented(item, rule["items"], schema);
    }
  } else if (rule.contains("properties")) {
    for (const auto& [name, field] : value.items()) {
      names += rule["properties"].contains(name)
                   ? undocumented(field, rule["properties"][name], schema)
                   : name + " ";
    }
    for (const nlohmann::json& name : rule.at("required")) {
      names += value.contains(name.get<std::string>()) ? "" : name.dump();
    }
  }
  return names;
}

}  // namespace

TEST_CASE("the JSON result keeps every field of format 1") {
  std::ifstream file(ASSAY_FIXTURES "/result_1.json");
  const nlohmann::json stored = nlohmann::json::parse(file);
  const Options options{.battery = ASSAY_FIXTURES "/textbook_1.toml"};
  const nlohmann::json fresh =
      nlohmann::json::parse(to_json(test_generator({.name = "pcg64"}, options)));
  CHECK(fresh["format_version"] == 1);
  CHECK(fresh["verdict"] == "pass");
  const nlohmann::json fields = fresh.flatten();
  const nlohmann::json old_fields = stored.flatten();
  for (const auto& [path, value] : old_fields.items()) {
    INFO(path);
    CHECK(fields.at(path).type() == value.type());
  }
}

TEST_CASE("stored results of format 1 load") {
  const Result old = read_result(ASSAY_FIXTURES "/result_1.json");
  CHECK(old.passed());
  CHECK(old.results.at(1).label() == "poker(cells=16,hand=16,part=high,n=1000,K=4)");
  CHECK(old.results.at(1).value == 663);
  CHECK(old.results.at(2).first_stage_p_values.size() == 4);
  CHECK_THAT(to_html(old), has("1 test found no flaw in 500 KiB."));
}

TEST_CASE("a stored gate of format 1 loads") {
  const Result gate = read_result(ASSAY_FIXTURES "/result_1_gate.json");
  CHECK(gate.checks.at(0).subject.unit == "draws");
  CHECK(gate.checks.at(0).plots.at(0).series.at(0).shape == Series::Shape::bars);
  CHECK_THAT(gate.checks.at(0).likely_cause, has("off by one"));
  CHECK(gate.checks.at(1).diagnostics.at(1).constant);
  CHECK(std::isnan(gate.checks.at(1).diagnostics.at(1).rhat));
  CHECK_THAT(to_junit(gate), has(R"(tests="3" failures="0" errors="2")"));
  CHECK_THAT(to_html(gate), has("EXPECTED FAIL") && has("exited with status 7"));
}

TEST_CASE("a result survives being stored") {
  const Result stored = read_text(to_json(full_result()));
  CHECK(stored.checks.at(0).seed == UINT64_MAX);
  CHECK(stored.checks[0].results == full_result().checks[0].results);
  CHECK(stored.checks[0].plots == sample_result(0).plots);
  const Diagnostic& row = stored.diagnostics.at(0);
  CHECK((row.sd == 5e-324 && row.rhat == HUGE_VAL && std::isnan(row.ess_bulk) &&
         row.ess_tail == -HUGE_VAL));
  for (const Result& result :
       {full_result(), test_generator({.name = "randu"}), compare({mixed_gate(), sample_result(1)}),
        sample_gate(std::vector(40, sample_result(1)))}) {
    const Result again = read_text(to_json(result));
    for (const auto render : {to_json, to_html, to_markdown, to_junit, to_text}) {
      CHECK((render(again) == render(result)));
    }
  }
}

TEST_CASE("a large gate stores only the plots that its reports can show") {
  Result gate = sample_gate(std::vector(40, sample_result(0)));
  gate.checks[30] = sample_result(1);
  const Result stored = read_text(to_json(gate));
  CHECK(stored.checks.at(0).plots.empty());
  CHECK(stored.checks[0].results.size() == 6);
  CHECK(stored.checks.at(30).plots.size() == 1);
}

TEST_CASE("the schema has every field") {
  std::ifstream file(ASSAY_FIXTURES "/../../docs/result.schema.json");
  const nlohmann::json schema = nlohmann::json::parse(file);
  nlohmann::json result = nlohmann::json::parse(to_json(full_result()));
  CHECK(result["diagnostics"][0]["rhat"] == "inf");
  CHECK(undocumented(result, schema, schema).empty());
  result["checks"][0]["plots"][0]["x"]["new"] = 1;
  CHECK(undocumented(result, schema, schema) == "new ");
}

TEST_CASE("a newer or damaged file is refused by name") {
  const std::string good = to_json(sample_result(1));
  const auto with = [&good](std::string_view from, std::string_view to) {
    return std::string(good).replace(good.find(from), from.size(), to);
  };
  CHECK(read_text("\xef\xbb\xbf" + with("\"alpha\"", R"("later": [{}], "alpha")")).alpha == 1e-6);
  CHECK(read_text(with("12000", "1.2e4")).count == 12000);
  for (const auto& [text, cause] : std::vector<std::pair<std::string, std::string>>{
           {with("\"format_version\": 1", "\"format_version\": 2"), "needs a newer release"},
           {with("\"format_version\": 1", "\"format_version\": 1.5"),
            "'format_version' must be a whole"},
           {"", "empty"},
           {"[1]", "no format_version"},
           {"\xff\xfe{", "UTF-16"},
           {good.substr(0, good.size() / 2), "at line"},
           {good + good, "damaged"},
           {good + '\0' + "more", "is zero"},
           {std::string(100000, '['), "nested more than 64"},
           {with("\"statistic\"", "\"other\""), "'results[0].statistic' is missing"},
           {with("\"count\": 12000", "\"count\": -1"), "'count' must be a whole number"},
           {with("\"bits\": 0", "\"bits\": 4294967296"), "'subject.bits' is too large"},
           {with("\"fail\"", "\"maybe\""), "unknown value 'maybe'"},
           {with("\"fail\"", "\"pass\""), "lists a failure"},
           {with("\"alpha\"", R"("verdict": "pass", "alpha")"), "'verdict' twice"},
           {with("-20.0", "null"), "log10_p"},
           {with("[2.0, 3.0]", "[2.0, \"3\"]"), "'plots[0].series[1].y[1]' must be a number"}}) {
    CHECK_THAT(error_of([&stored = text] { read_text(stored); }), has("r.json'") && has(cause));
  }
  const Folder folder;
  std::filesystem::resize_file(folder.write("huge.json", ""), 1 << 29);
  CHECK_THAT(error_of([&] { read_result(folder.path("huge.json")); }), has("larger than 256 MiB"));
  CHECK_THAT(error_of([&] { read_result(folder.path("absent.json")); }), has("absent.json"));
}

}  // namespace assay::testing
