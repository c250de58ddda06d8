// The program, run through a shell as users run it.
#include <fmt/format.h>

#include <nlohmann/json.hpp>

#include "src/support/text.hpp"
#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("the exit status is the verdict") {
  CHECK(shell("assay generator pcg64 --bytes 1MiB").status == 0);
  CHECK(shell("assay generator randu").status == 1);
  CHECK(shell("assay generator - </dev/zero").status == 1);
  CHECK(shell("assay emit pcg64 --bytes 1e5 | assay generator - --battery quick").status == 3);
  CHECK(shell("assay generator -").status == 3);
  CHECK(shell("assay spectral randu").status == 1);
  CHECK(shell("assay spectral minstd").status == 0);
  CHECK(shell("assay calibrate --only poker --seeds 5 --bytes 1MiB --small-blocks 100").status ==
        0);
  CHECK(shell("assay generator lcg128 --streams 4 --jump 2^40").status == 1);
}

TEST_CASE("bad usage gives status 2 and the cause") {
  for (const auto& [script, cause] : std::vector<std::pair<std::string, std::string>>{
           {"assay", "subcommand"},
           {"assay generater pcg64", "Did you mean 'generator'?"},
           {"assay generator pcg64 --batery quick", "Did you mean '--battery'?"},
           {"assay generator pcg46", "Did you mean 'pcg64'?"},
           {"assay generator", "give one source"},
           {"assay generator .", "Is a directory"},
           {"assay generator pcg64 --alpha 2", "--alpha"},
           {"assay generator pcg64 --bytes 1 --count 1", "not both"},
           {"assay generator pcg64 --seed -1", "--seed"},
           {"assay generator pcg64 --report no/r.md", "cannot write the report"},
           {"touch r.json; assay generator r.json --report r.json", "overwrite the input"},
           {"assay explain birthday", "Did you mean 'birthday_spacings'?"},
           {"assay emit pcg64 >/dev/full", "No space left"},
           {"yes | assay generator -", "line 1 of standard input"},
           {"yes '' | assay generator -", "no value"},
           {"assay generator --exec 'assay emit pcg64 --bytes 1e6; exit 7'",
            "exited with status 7"},
           {"assay generator --exec 'echo oops; kill -9 $$'", "signal 9"},
           {"assay generator --exec no-such-program", "status 127"}}) {
    const Finished run = shell(script);
    INFO(script);
    CHECK(run.status == 2);
    CHECK_THAT(run.errors, has(cause));
    CHECK(run.output.empty());
  }
}

TEST_CASE("the replay command repeats the run") {
  for (const char* source :
       {"'lcg(a=5^21,c=1,m=2^61-1)' --seed random --only 'gap(high=0.3),poker' --alpha 0.01",
        R"sh("it's \$(a) file"$'\n' --input u64)sh",
        "--exec 'assay emit sfc64 --seed $ASSAY_SEED' --seed 9",
        "philox4x32 --streams 3 --first-outputs 100"}) {
    const Folder folder;
    folder.write("it's $(a) file\n", emitted({.name = "pcg64"}, {.bytes = 1 << 17}));
    shell(folder, fmt::format("assay generator {} --count 1e4 --report a.json", source));
    const nlohmann::json first = nlohmann::json::parse(folder.read("a.json"));
    shell(folder, first["replay"].get<std::string>() + " --report b.json");
    CHECK(nlohmann::json::parse(folder.read("b.json"))["results"] == first["results"]);
  }
}

TEST_CASE("emit says how to read its output back") {
  const Finished run = shell("assay emit minstd --count 2 --text");
  CHECK(run.output == "16807\n282475249\n");
  CHECK_THAT(shell("assay emit minstd --count 1").errors, has("--input u32 --bits 31"));
  CHECK(shell("set -o pipefail; assay emit pcg64 | head -c 10 | wc -c").output == "10\n");
  CHECK(shell("assay emit minstd --packed --bytes 4").output == std::string("\xa7\x41\x00\x80", 4));
  CHECK(shell("assay emit pcg64 --bytes 1001").output.size() == 1001);
}

TEST_CASE("list and explain") {
  CHECK_THAT(shell("assay list").output,
             has("mrg32k3a") && has("coupon_collector") && has("standard"));
  CHECK_THAT(shell("assay list tests").output, has("gap") && !has("pcg64"));
  CHECK_THAT(shell("assay explain gap").output, has("Null law"));
  CHECK(
      shell("assay explain quick >mine.toml && assay generator randu --battery mine.toml").status ==
      1);
}

TEST_CASE("Ctrl-C writes the reports and ends the command") {
  const Folder folder;
  const Finished run = shell(folder, R"sh(
    assay generator --exec 'assay emit pcg64 --bytes 4MiB; echo $$ >child; exec sleep 600' --report r.json --report r.md &
    until [ -s child ]; do sleep 0.01; done
    kill -INT $!; wait $!; status=$?
    kill -0 "$(cat child)" 2>/dev/null && exit 99
    exit $status)sh");
  CHECK(run.status == 3);
  CHECK(nlohmann::json::parse(folder.read("r.json"))["verdict"] == "inconclusive");
  CHECK_THAT(folder.read("r.md"), has("interrupted"));
}

}  // namespace assay::testing
