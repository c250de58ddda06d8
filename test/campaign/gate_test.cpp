#include "test/shell.hpp"

namespace assay::testing {
namespace {

Result gate_of(const std::string& text, const Options& options = {}) {
  const Folder folder;
  return run_gate(folder.write("assay.toml", text), options);
}

std::string gate_error(const std::string& text) {
  return error_of([&] { gate_of(text); });
}

}  // namespace

TEST_CASE("a gate file of format 1 runs, with every key") {
  const Folder folder;
  const Finished run = shell(folder, "assay gate " + shell_word(ASSAY_FIXTURES "/gate_1.toml") +
                                         " --report r.json --report r.xml");
  INFO(run.output << run.errors);
  CHECK(run.status == 0);
  const Result result = read_result(folder.path("r.json"));
  REQUIRE(result.checks.size() == 5);
  CHECK(result.checks[2].title == "a command [mean=1]");
  CHECK(result.checks[2].alpha == Approx(2e-6));
  CHECK(result.checks[4].verdict == Verdict::fail);
  CHECK_THAT(folder.read("r.xml"), has("<testcase"));
}

TEST_CASE("the starter gate passes, and is never overwritten") {
  CHECK(shell("assay gate --init && assay gate").status == 0);
  CHECK(shell("echo mine >assay.toml; assay gate --init; echo $?; cat assay.toml").output ==
        "2\nmine\n");
}

TEST_CASE("a gate fails on a defect, and on a defect that passes") {
  const std::string sound = "count = 1000\n[[check]]\nsampler = 'normal'\n";
  CHECK(gate_of(sound).passed());
  CHECK(gate_of(sound + "law = 'cauchy'").verdict == Verdict::fail);
  CHECK(gate_of(sound + "expect = 'fail'").verdict == Verdict::fail);
  CHECK(gate_of(sound + "battery = 'quick'").checks.at(0).count == 1'000'000);
}

TEST_CASE("a mistake in a gate file is named with its line") {
  CHECK_THAT(gate_error("[[check]]\nsampler = 'normal'\n\nlwa = 'normal'"),
             has("line 4") && has("'lwa'"));
  CHECK_THAT(gate_error("\nalpah = 0.1"), has("line 2") && has("Did you mean 'alpha'"));
  CHECK_THAT(gate_error("[[check]]\nsampler = 'normal(sd=0)'"), has("line 1") && has("sd must be"));
  CHECK_THAT(gate_error("[check]\nsampler = 'normal'"), has("double brackets"));
  CHECK_THAT(gate_error("[[check]]\nsampler = 'normal'\nexpect = 'yes'"), has("line 3"));
  CHECK_THAT(gate_error("[[check]]\nexec = 'true'\nlaw = 'normal'\ngrid = { a = [1] }"),
             has("no place {a}"));
  CHECK_THAT(gate_error("format_version = 2"), has("newer"));
  CHECK_THAT(gate_error("# nothing"), has("no [[check]]"));
}

TEST_CASE(
    "a command that hangs is stopped with its children, and one that breaks spoils no other") {
  const Folder folder;
  folder.write("assay.toml",
               "[[check]]\nexec = 'sleep 300 & echo $! >child; wait'\nlaw = 'normal'\ntimeout = "
               "'1s'\nexpect = 'fail'\n"
               "[[check]]\nexec = 'exit 7'\nlaw = 'normal'\nexpect = 'fail'\n"
               "[[check]]\nsampler = 'normal'\ncount = 1000\n");
  const Finished run = shell(
      folder,
      "assay gate --report r.json; status=$?; grep State /proc/$(cat child)/status; exit $status");
  CHECK(run.status == 2);
  CHECK_THAT(run.output, !has("sleeping"));
  const Result result = read_result(folder.path("r.json"));
  CHECK_THAT(result.checks.at(0).reason, has("timed out"));
  CHECK_THAT(result.checks.at(1).error, has("status 7"));
  CHECK(result.checks.at(2).passed());
}

TEST_CASE("a gate's default size leaves a file whole") {
  const Folder folder;
  shell(folder, "assay emit normal --count 300 --text >x.txt");
  for (const std::string size : {"count = 100", "battery = 'quick'"}) {
    const Result result =
        run_gate(folder.write("assay.toml", size + "\n[[check]]\nsampler='x.txt'\nlaw='normal'"));
    CHECK(result.passed());
    CHECK(result.checks.at(0).count == 300);
  }
}

TEST_CASE("the points of a grid are named and mapped by their parameters") {
  const Result result = gate_of(
      "count = 2000\n[[check]]\nsampler = 'normal(mean={a})'\nlaw = 'normal(mean={b})'\n"
      "grid = { a = '0..2', b = [0, 1] }");
  CHECK(result.checks.at(1).title == "normal(mean=0) [a=0, b=1]");
  const Plot& map = result.plots.at(0);
  CHECK(map.x.label == "a");
  CHECK(map.y.categories == std::vector<std::string>{"0", "1"});
  CHECK(map.series.at(0).x == map.series.at(0).y);
  CHECK(map.series.at(1).x.size() == 4);
}

TEST_CASE("a grid's value is one word of a command") {
  const Folder folder;
  folder.write("assay.toml",
               "[[check]]\nexec = 'printf %s {word} >seen'\nlaw = 'normal'\ngrid = { word = ['a; "
               "touch b'] }");
  run_gate(folder.path("assay.toml"));
  CHECK(folder.read("seen") == "a; touch b");
}

// A shift of four standard errors makes a suspect about half the time.
TEST_CASE("a suspect is retried at a new seed, unless the command ignores its seed") {
  std::uint64_t seed = 0;
  const auto has_note = [](const Result& result, const char* part) {
    return std::ranges::any_of(result.notes, [=](const std::string& note) {
      return note.find(part) != std::string::npos;
    });
  };
  const Options options{.battery = "quick", .only = {"moments"}, .alpha = 1e-5};
  const auto run = [&](const std::string& seed_text) {
    const std::string command =
        fmt::format("{}/assay emit 'normal(mean=0.004)' --count $ASSAY_COUNT --seed {} 2>/dev/null",
                    shell_word(ASSAY_PROGRAM_FOLDER), seed_text);
    Options seeded = options;
    seeded.seed = seed;
    return run_check({"sampler", {}, {{"exec", command}, {"law", "normal"}}}, seeded);
  };
  while (++seed < 30 && !has_note(run("$ASSAY_SEED"), "a retry on 2,000,000 draws")) {
  }
  REQUIRE(seed < 30);
  const Result fixed = run(std::to_string(seed));
  CHECK(fixed.passed());
  CHECK(has_note(fixed, "More data would settle it"));
}

}  // namespace assay::testing
