#include <set>

#include "test/helpers.hpp"

namespace assay::testing {
namespace {

Result run_battery_text(const std::string& text) {
  const Folder folder;
  return test_generator({.name = "pcg64"}, {.battery = folder.write("mine.toml", text)});
}

std::set<std::string> labels_of(const Result& result) {
  std::set<std::string> labels;
  for (const Outcome& outcome : result.results) {
    labels.insert(outcome.label());
  }
  return labels;
}

}  // namespace

TEST_CASE("every built-in battery holds the eight classical tests, on high and low bits") {
  for (const char* name : {"quick", "standard", "deep"}) {
    const Result result = test_generator({.name = "pcg64"}, {.battery = name, .bytes = 1 << 21});
    for (const std::string test : {"chi_square", "kolmogorov_smirnov", "gap", "poker", "runs",
                                   "collision", "binary_rank", "birthday_spacings"}) {
      for (const char* part : {"part=high", "part=low"}) {
        INFO(name << " " << test << " " << part);
        CHECK(std::ranges::any_of(result.results, [&](const Outcome& outcome) {
          return outcome.test == test && outcome.statistic == "second stage KS" &&
                 outcome.label().find(part) != std::string::npos;
        }));
      }
    }
  }
}

TEST_CASE("a battery file sets the size, and lists give every combination") {
  const Result result = run_battery_text(
      "\xef\xbb\xbfsize = '1MiB'\r\n[[test]]\r\nname = 'serial'\r\ncells = [4, '2^3']\r\n");
  CHECK(result.bytes == 1 << 20);
  CHECK(labels_of(result) == std::set<std::string>{"serial(cells=4,dimension=2,part=high)",
                                                   "serial(cells=4,dimension=2,part=low)",
                                                   "serial(cells=8,dimension=2,part=high)",
                                                   "serial(cells=8,dimension=2,part=low)"});
}

TEST_CASE("a battery file of format 1 always loads") {
  const Result result =
      test_generator({.name = "pcg64"}, {.battery = ASSAY_FIXTURES "/battery_1.toml"});
  CHECK(result.passed());
  CHECK(result.skipped.empty());
  CHECK(labels_of(result).size() == 38);
}

TEST_CASE("a battery file may extend a built-in one") {
  const auto labels =
      labels_of(run_battery_text("extends='quick'\nsize='1MiB'\n[[test]]\nname='serial'\ncells=3"));
  CHECK((labels.contains("repeats") && labels.contains("serial(cells=3,dimension=2,part=low)")));
}

TEST_CASE("a share limits what a test reads") {
  const Result result =
      run_battery_text("size='64MiB'\nwhole_rounds='4KiB'\n[[test]]\nname='poker'\nshare='1/16'");
  CHECK(static_cast<double>(result.results[0].bytes) == Approx(4 << 20).epsilon(0.05));
}

TEST_CASE("mistakes in a battery file are named with their line") {
  for (const auto& [text, place, cause] : std::vector<std::array<std::string, 3>>{
           {"[[test]]\n\nname = 'pokr'", "line 3 of", "Did you mean 'poker'?"},
           {"[[test]]\nname = 'poker'\n\nhnd = 5", "line 4 of", "Did you mean 'hand'?"},
           {"[[test]]\nname = 'poker'\nhand = 1", "line 3 of",
            "hand must be from 2 to 1024, not 1"},
           {"[[test]]\nname = 'poker'\nhand = 2.5", "line 3 of", "whole number"},
           {"[[test]]\nname = 'poker'\nshare = 2", "line 3 of", "share must be"},
           {"[[test]]\nname = 'poker'\nn = 100", "line 1 of", "needs both"},
           {"[[test]]\nname = 'chi_square'\nn = 100\nK = 5", "line 1 of", "n must be from 4096"},
           {"[[test]]\nname = 'birthday_spacings'\ncells = 2048\nn = 9999\nK = 5", "line 1 of",
            "n must be from 32 to 362"},
           {"\nsise = 1\n[[test]]\nname = 'gap'", "line 2 of", "Did you mean 'size'?"},
           {"format_version = 2\nnew = 1", "line 1 of", "format_version 1"},
           {"[[test]]\nname = ", "line 2 of", "mine.toml"},
           {"[[test]]\ncells = 4", "line 1 of", "no name"},
           {"", "mine.toml", "[[test]]"}}) {
    CHECK_THAT(error_of([&] { run_battery_text(text); }), has(place) && has(cause));
  }
}

TEST_CASE("only the tests asked for run") {
  const Result result = test_generator(
      {.name = "pcg64"}, {.only = {"repeats,serial(cells=3,part=all)"}, .bytes = 1 << 16});
  CHECK(labels_of(result) ==
        std::set<std::string>{"repeats", "serial(cells=3,dimension=2,part=all)"});
  CHECK_THAT(error_of([] { test_generator({.name = "pcg64"}, {.only = {"gapp"}}); }),
             has("Did you mean 'gap'?"));
  CHECK_THAT(error_of([] { test_generator({.name = "pcg64"}, {.battery = "quik"}); }),
             has("Did you mean 'quick'?"));
}

}  // namespace assay::testing
