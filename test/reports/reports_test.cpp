#include <fstream>
#include <nlohmann/json.hpp>

#include "test/helpers.hpp"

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

TEST_CASE("users' text stays text") {
  Result result = test_generator({.name = "pcg64"}, {.bytes = 1 << 12});
  result.subject.name = "<b>|[x](http://y)*\n\x1b[2J\xff";
  result.replay = "echo '```'";
  CHECK_THAT(to_markdown(result),
             has(R"(&lt;b&gt;\|\[x\](http:\//y)\*\\x0a\\x1b\[2J\\xff)") && has("````sh\n"));
  CHECK(to_text(result).find('\x1b') == std::string::npos);
  CHECK(nlohmann::json::accept(to_json(result)));
}

TEST_CASE("report paths are checked, and written whole") {
  const Folder folder;
  CHECK_THAT(error_of([&] { check_report_path(folder.path("r.txt")); }), has(".json or .xml"));
  CHECK_THAT(error_of([&] { check_report_path(folder.path("absent/r.md")); }), has("No such file"));
  check_report_path(folder.path("r.md"));
  CHECK(std::filesystem::is_empty(folder.path("")));
  const Result result = test_generator({.name = "randu"});
  write_report(result, folder.write("r.md", "old"));
  CHECK(folder.read("r.md") == to_markdown(result));
  std::filesystem::create_symlink("/dev/full", folder.path("full.md"));
  CHECK_THAT(error_of([&] { write_report(result, folder.path("full.md")); }), has("No space left"));
}

}  // namespace assay::testing
