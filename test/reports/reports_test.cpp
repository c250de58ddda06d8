#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "test/helpers.hpp"
#include "test/reports/samples.hpp"

namespace assay::testing {

TEST_CASE("a failing report leads with the verdict, and says what failed and how to replay it") {
  const Result result = test_generator({.name = "minstd", .seed = 7}, {.battery = "quick"});
  CHECK(to_text(result).starts_with("FAIL  minstd"));
  CHECK(to_markdown(result).starts_with("# FAIL: minstd"));
  for (const std::string& report : {to_text(result), to_markdown(result)}) {
    CHECK_THAT(report, has("hyperplanes(") && has("Consecutive values obey") &&
                           has("assay generator minstd --seed 7 --battery quick --recorded-with"));
  }
}

TEST_CASE("a pass says what it would have seen") {
  CHECK_THAT(to_text(test_generator({.name = "pcg64"}, {.bytes = 1 << 20})),
             has("one bit biased by"));
}

TEST_CASE("a long run says how much each test saw") {
  CHECK_THAT(to_text(test_generator({.name = "pcg64"}, {.only = {"repeats"}, .bytes = 1 << 25})),
             has("repeats                 32 MiB"));
}

TEST_CASE("a subject that fails many tests leads with the cause and the worst three") {
  const std::string text = to_text(sample_result(5));
  CHECK(text.find("Likely cause: A rate") < text.find("test4("));
  CHECK(text.find("test4(") < text.find("test3("));
  CHECK_THAT(text, has("Meaning 2.") && !has("Meaning 1.") &&
                       has("Also failed: test1 (p = 1e-21), test0 (p = 1e-20)."));
  CHECK_THAT(text, has("Tested against gamma(shape=2)") && has("12,000 draws") && !has("words") &&
                       has("Warning: A warning.") &&
                       has("approximate: test1. Exact, or bounds: test0, test2"));
}

TEST_CASE("a page goes from the verdict to the failures, the table and the replay command") {
  Result result = sample_result(2);
  result.skipped = {{"hungry"}};
  for (const std::string& report : {to_html(result), to_markdown(result)}) {
    std::size_t at = 0;
    for (const char* part :
         {"FAIL", "This is why.", "A rate was", "Meaning 1.", "Meaning 0.", "A warning.", "test5(",
          "hungry", "departure 2", "18446744073709551615", "assay sampler draws.csv"}) {
      INFO(part);
      at = report.find(part, at);
      REQUIRE(at != std::string::npos);
    }
    CHECK_THAT(report, !has("departure 1"));
  }
}

TEST_CASE("a long list of parameters is cut to the worst, and constants are listed apart") {
  Result result = sample_result(0);
  for (int i = 0; i < 5000; ++i) {
    result.diagnostics.push_back({fmt::format("theta[{}]", i), i == 7, 3, 1,
                                  i == 4321 ? 1.5 : 1.001, i == 2345 ? 20.0 : 900, 900});
  }
  const std::string text = to_text(result);
  CHECK(text.find("theta[4321]") < text.find("theta[2345]"));
  CHECK_THAT(text,
             has("theta[2345]") && has("the worst 12 of 4,999") && has("Constant: theta[7] = 3."));
  CHECK(text.size() < 3000);
  CHECK_THAT(to_html(result), has("theta[4321]") && has("theta[2345]") && has("theta[7] = 3"));
  CHECK(to_json(result).size() < 2'000'000);
}

TEST_CASE("a gate shows how each check stands") {
  for (const std::string& report :
       {to_text(mixed_gate()), to_markdown(mixed_gate()), to_html(mixed_gate())}) {
    CHECK_THAT(report, has("1 failed, 1 passed unexpectedly, 1 could not run, 1 inconclusive, 1 "
                           "failed as expected, 2 passed"));
    CHECK_THAT(report, has("sweep / a=2") && has("Meaning 1.") && has("absent.csv") &&
                           has("It was meant to fail."));
  }
}

TEST_CASE("a gate's map follows its verdict, and its failures name their laws") {
  Result gate = mixed_gate();
  gate.plots = {{"The map"}};
  gate.replay = "assay gate assay.toml";
  CHECK(to_html(gate).find("The map") < to_html(gate).find("<h2"));
  CHECK_THAT(to_text(gate), has("This is why.\n  Tested against gamma(shape=2)\n"));
  CHECK_THAT(to_junit(gate), has("absent.csv&#39;\">Replay: assay gate assay.toml"));
}

TEST_CASE("standard input is named in every report") {
  Result result = sample_result(1);
  result.subject.name = "-";
  for (const Result& shown : {result, sample_gate({result}), compare({result, sample_result(0)})}) {
    for (const auto render : {to_text, to_markdown, to_html, to_junit}) {
      CHECK_THAT(render(shown), has("standard input"));
    }
  }
  CHECK_THAT(to_html(result), has("<title>FAIL: standard input"));
}

TEST_CASE("a page keeps a number on one line") {
  Result result = sample_result(0);
  result.reason = "-1.8e-6, 2e+10e-3 and e-4 e";
  CHECK_THAT(to_html(result), has(R"(<p><span class="whole">-1.8e-6</span>, )"
                                  R"(<span class="whole">2e+10</span>e-3 and e-4 e</p>)"));
}

TEST_CASE("a report is written through links, even to a file that is not there yet") {
  const Folder folder;
  std::filesystem::create_symlink("second.html", folder.path("first.html"));
  std::filesystem::create_symlink("real.html", folder.path("second.html"));
  for (const Result& result : {sample_result(0), sample_result(1)}) {
    write_report(result, folder.path("first.html"));
    CHECK(std::filesystem::is_symlink(folder.path("first.html")));
    CHECK(folder.read("real.html") == to_html(result));
  }
  std::filesystem::create_symlink("loop.html", folder.path("loop.html"));
  CHECK_THAT(error_of([&] { check_report_path(folder.path("loop.html")); }), has("symbolic links"));
}

TEST_CASE("JUnit counts only what went as expected as a success") {
  const std::string gate = to_junit(mixed_gate());
  CHECK_THAT(gate, has(R"(tests="7" failures="2" errors="2" skipped="0")"));
  CHECK_THAT(gate, has(R"(name="known bad" time="0.250"/>)") &&
                       has(R"(<failure type="unexpected pass")") &&
                       has(R"(<error type="inconclusive" message="Too little data.">)") &&
                       has("Replay: assay sampler"));
  CHECK_THAT(to_junit(sample_result(2)), has(R"(tests="6" failures="2" errors="0")"));
  Result result = sample_result(0);
  result.skipped = {{"hungry"}, {"test0"}};
  CHECK_THAT(to_junit(result), has(R"(tests="7" failures="0" errors="0" skipped="1")"));
  result.verdict = Verdict::inconclusive;
  CHECK_THAT(to_junit(result), has(R"(tests="7" failures="0" errors="6" skipped="1")"));
  CHECK_THAT(to_junit({}), has(R"(tests="1" failures="0" errors="1")"));
  CHECK_THAT(to_junit(sample_gate({sample_result(0)}, Verdict::inconclusive)),
             has(R"(tests="2" failures="0" errors="1")"));
}

TEST_CASE("a comparison shows each test, and what changed between runs of one subject") {
  Result later = sample_result(1);
  later.seed = 5;
  later.results.pop_back();
  Result other = sample_result(0);
  other.subject.name = "other.csv";
  const Result comparison =
      compare({sample_result(2), other, later}, {"old.json", "other.json", "new.json"});
  CHECK(comparison.verdict == Verdict::fail);
  std::string text = to_text(comparison);
  text.erase(std::ranges::unique(text, [](char a, char b) { return a == ' ' && b == ' '; }).begin(),
             text.end());
  const std::size_t table = text.find("Test by test");
  CHECK_THAT(text.substr(0, table), has("Change draws.csv (old.json) draws.csv (new.json)") &&
                                        has("test1 FAIL 1e-21 pass") && has("test5 pass not run") &&
                                        has("Seed 18446744073709551615 5") && !has("test2"));
  CHECK_THAT(text.substr(table),
             has("test0 FAIL 1e-20 pass FAIL 1e-20") && has("test2 pass pass pass"));
  CHECK_THAT(to_html(comparison), has("What changed in draws.csv"));
  CHECK_THAT(to_markdown(compare({other, other})),
             has("(run 2)") && has("No verdict or setting changed."));
  CHECK(compare({other, other}).passed());
  CHECK(compare({other, {}}).verdict == Verdict::inconclusive);
  CHECK(compare({later, {}}).verdict == Verdict::fail);
}

TEST_CASE("reports keep to their sizes, and keep the worst") {
  Result check = sample_result(6);
  check.reason = check.replay = check.results[0].finding = std::string(3000, '<');
  check.plots.resize(3, check.plots[0]);
  Result gate = sample_gate(std::vector(500, check));
  gate.checks[400].title = "the worst one";
  gate.checks[400].results[0].log10_p = -500;
  Result wide = check;
  wide.results.resize(20000, check.results[1]);
  wide.results.back().log10_p = -500;
  Series cloud{"cloud", Series::Shape::points, Series::Role::flagged};
  for (int i = 0; i < 9000; ++i) {
    cloud.x.push_back(std::sin(i));
    cloud.y.push_back(std::cos(3 * i));
  }
  wide.plots.assign(20, {.series = {cloud}});
  for (const Result& result : {gate, wide, compare(gate.checks)}) {
    const Folder folder;
    write_report(result, folder.path("r.md"));
    std::uintmax_t bytes = 0;
    for (const auto& file : std::filesystem::directory_iterator(folder.path(""))) {
      bytes += file.file_size();
    }
    CHECK(bytes < 2'000'000);
    CHECK(folder.read("r.md").size() < 1 << 20);
    const std::string page = to_html(result);
    CHECK(page.size() < 2'000'000);
    CHECK(page.find("1e-500") != std::string::npos);
    CHECK(to_junit(result).size() < 2'000'000);
  }
}

TEST_CASE("users' text stays text") {
  Result result = test_generator({.name = "pcg64"}, {.bytes = 1 << 12});
  result.subject.name = "<b>|[x](http://y)*\n\x1b[2J\xff";
  result.replay = "echo '```'";
  CHECK_THAT(to_markdown(result),
             has(R"(&lt;b&gt;\|\[x\](http:\//y)\*\\x0a\\x1b\[2J\\xff)") && has("````sh\n"));
  CHECK(to_text(result).find('\x1b') == std::string::npos);
  CHECK(nlohmann::json::accept(to_json(result)));
}

TEST_CASE("no field can start markup") {
  const std::string hostile = "<i a=\"'>&x]]>`|\x1b\xef\xbf\xbf\n# [a](b)";
  Result result = sample_result(6);
  result.subject = {hostile, hostile, hostile, hostile, 0, hostile + "!", hostile};
  result.reason = result.version = result.battery = result.likely_cause = result.title = hostile;
  result.notes = result.warnings = {hostile};
  result.skipped = {{hostile, {}, 1}};
  result.figures = {{hostile}};
  result.diagnostics = {{hostile}, {hostile, true}};
  for (Outcome& outcome : result.results) {
    outcome.test += hostile;
    outcome.statistic = outcome.finding = outcome.meaning = outcome.sensitivity = hostile;
    outcome.parameters = {{hostile, hostile}};
  }
  result.plots = {{hostile,
                   hostile,
                   {hostile, false, {hostile}},
                   {hostile},
                   {{.name = hostile, .x = {0}, .y = {1}}}}};
  for (const Result& shown :
       {result, sample_gate({result, {.error = hostile}}), compare({result, result})}) {
    const Folder folder;
    write_report(shown, folder.path("r.md"));
    const std::string plot = shown.subject.kind == "comparison" ? "" : folder.read("r.plot1.svg");
    for (const std::string& report : {to_html(shown), to_junit(shown), plot}) {
      CHECK_THAT(report, !has("<i a") && !has("a=\"'") && !has("&x") && !has("]]>") &&
                             !has("\x1b") && !has("\xef\xbf\xbf"));
    }
    CHECK_THAT(folder.read("r.md"),
               !has("<i") && !has("[a](") && !has("`|") && !has("\n# \\[") && !has("\x1b"));
    CHECK_THAT(to_text(shown), !has("\x1b"));
  }
  result.notes = {"- a", "12. b", "12.5 c"};
  CHECK_THAT(to_markdown(result), has("- \\- a\n- 12\\. b\n- 12.5 c\n"));
}

TEST_CASE("plots go beside a Markdown report, and stale ones are removed") {
  const Folder folder;
  Result result = sample_result(1);
  result.plots.resize(2, result.plots[0]);
  write_report(result, folder.path("a (b).md"));
  CHECK_THAT(folder.read("a (b).md"), has("![Title](a%20%28b%29.plot2.svg)"));
  CHECK_THAT(folder.read("a (b).plot2.svg"), has("<title>Title</title>"));
  folder.write("a (b).plot3.svg", "the user's own");
  write_report(sample_result(1), folder.path("a (b).md"));
  CHECK(!std::filesystem::exists(folder.path("a (b).plot2.svg")));
  CHECK(folder.read("a (b).plot3.svg") == "the user's own");

  const std::string before = folder.read("a (b).md");
  std::filesystem::create_directory(folder.path("a (b).plot2.svg"));
  CHECK_THAT(error_of([&] { check_report_path(folder.path("a (b).md")); }),
             has("plot2.svg': it is a folder"));
  CHECK_THAT(error_of([&] { write_report(result, folder.path("a (b).md")); }),
             has("it is a folder"));
  CHECK(folder.read("a (b).md") == before);
  CHECK(std::distance(std::filesystem::directory_iterator(folder.path("")), {}) == 4);
}

TEST_CASE("report paths are checked, and written whole") {
  const Folder folder;
  CHECK_THAT(error_of([&] { check_report_path(folder.path("r.txt")); }), has(".json or .xml"));
  CHECK_THAT(error_of([&] { check_report_path(folder.path("absent/r.md")); }), has("No such file"));
  check_report_path(folder.path("r.md"));
  CHECK(std::filesystem::is_empty(folder.path("")));
  const Result result = test_generator({.name = "randu"});
  write_report(result, folder.write("r.html", "old"));
  CHECK(folder.read("r.html") == to_html(result));
  std::filesystem::create_symlink("/dev/full", folder.path("full.md"));
  CHECK_THAT(error_of([&] { write_report(result, folder.path("full.md")); }), has("No space left"));
}

}  // namespace assay::testing
