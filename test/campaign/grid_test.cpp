// Values of grids and cases, in formulas and in commands; and what a resumed run trusts.
#include <fmt/format.h>
#include "assay/reports/reports.hpp"
#include "src/campaign/command_words.hpp"
#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("a grid's value arrives in a command as text, or is refused") {
  const Folder folder;
  for (const std::string value : {"0.5", "a b", "f(x=[1, 2])", "a\tb'; touch ran; #",
                                  "$(touch ran)", "`touch ran`", "\"\n"}) {
    for (const auto& [before, after] : std::vector<std::pair<std::string, std::string>>{
             {"printf %s ", ""},
             {"printf %s \"", "\""},
             {"printf %s '", "'"},
             {"printf %s \"$(printf %s \"", "\")\""}}) {
      INFO(before + value);
      std::string command = before;
      if (error_of([&] { command += campaign::value_in_command(command, value); }) != "no error") {
        CHECK(!after.empty());
        CHECK(value.find_first_of("$`\"'") != std::string::npos);
        continue;
      }
      folder.write("command", command + after);
      CHECK(shell(folder, "sh command; ls | grep -x ran").output == value);
    }
  }
}

TEST_CASE("a word of a replay command means the same to any shell") {
  const Folder folder;
  for (const char* text : {"-a\tb", "100%s \\n\x01", "it's\nso\n\n", "\xff$HOME"}) {
    folder.write("command", "printf %s " + shell_word(text));
    CHECK(shell(folder, "sh command").output == text);
  }
}

TEST_CASE("a gate takes cases, and a bad formula is one check's error") {
  const Folder folder;
  folder.write("assay.toml", R"toml(count = 5000
      [[check]]
      sampler = "normal(mean={m},sd=0.5)"
      pdf = "exp(-(x-{m})^2/2/{s}^2)"
      cases = [{m = -1, s = -0.5}, {m = 2, s = 0.5}]
      [[check]]
      sampler = "normal"
      pdf = "exp(-x^2/2"
      )toml");
  CHECK(shell(folder, "assay gate --report r.json").status == 2);
  const Result gate = read_result(folder.path("r.json"));
  REQUIRE(gate.checks.size() == 3);
  CHECK(gate.checks[0].passed());
  CHECK(gate.checks[1].passed());
  CHECK_THAT(gate.checks[2].error, has("cannot read the formula"));
}

TEST_CASE("a resumed run tests a changed file anew, and a saved job opens") {
  const Finished run = shell(R"(
      printf '[[check]]\nsampler = "x"\nlaw = "normal"\n' >assay.toml
      assay emit normal --count 999 >x; assay emit uniform --count 999 >y
      assay gate --resume saved >/dev/null; touch x; assay gate --resume saved | grep -c 'took 1'
      assay report saved/job-1.json >/dev/null; echo $?
      mv y x; assay gate --resume saved >/dev/null; echo $?)");
  CHECK(run.output == "1\n0\n1\n");
}

TEST_CASE("a folder that version 0.1.0 saved is resumed") {
  const Finished run =
      shell(fmt::format("cp -r {}/resume_1/* . && assay gate --resume saved && ! ls ran",
                        shell_word(ASSAY_FIXTURES)));
  CHECK(run.status == 0);
  CHECK_THAT(run.output, has("took 1 of its checks"));
}

}  // namespace assay::testing
