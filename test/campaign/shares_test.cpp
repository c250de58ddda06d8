// Shards, ranks and resumed runs all give the result of the plain run.
#include "test/shell.hpp"

namespace assay::testing {
namespace {

void forget_times(Result& result) {
  result.seconds = 0;
  std::erase_if(result.notes,
                [](const std::string& note) { return note.starts_with("This run took"); });
  std::ranges::for_each(result.checks, forget_times);
}

std::string timeless(const Folder& folder, const char* name) {
  Result result = read_result(folder.path(name));
  forget_times(result);
  return to_json(result);
}

}  // namespace

TEST_CASE("merged shards equal the unsharded run") {
  for (const char* run :
       {"sampler normal --law 'normal(sd={sd})' --grid sd=1,2 --seeds 2 --count 2000",
        "generator mrg32k3a --grid stream=0..1 --bytes 64KiB",
        "sampler exponential --sweep --count 1000",
        "calibrate --only poker --seeds 5 --bytes 1MiB --small-blocks 100"}) {
    const Folder folder;
    const Finished merged =
        shell(folder,
              fmt::format("assay {0} --report whole.json; whole=$?\n"
                          "for i in 1 2 3; do assay {0} --shard $i/3 --report $i.json; done\n"
                          "assay report 3.json 1.json 2.json --report merged.json; (($? == whole))",
                          run));
    INFO(run << merged.errors);
    CHECK(merged.status == 0);
    CHECK(timeless(folder, "merged.json") == timeless(folder, "whole.json"));
  }
}

TEST_CASE("shards that are missing, doubled or mismatched are refused") {
  const Folder folder;
  shell(folder,
        "run() { assay sampler normal --seeds 4 --count 100 \"$@\"; }\n"
        "run --shard 1/2 --report a.json; run --shard 2/2 --report b.json\n"
        "run --shard 2/2 --alpha 0.01 --report other.json; run --report whole.json");
  const auto refusal = [&](const char* files) {
    const Finished merged = shell(folder, fmt::format("assay report {}", files));
    CHECK(merged.status == 2);
    return merged.errors;
  };
  CHECK_THAT(refusal("a.json"), has("shard 2/2 is missing"));
  CHECK_THAT(refusal("a.json b.json a.json"), has("both shard 1/2"));
  CHECK_THAT(refusal("a.json other.json"), has("different runs"));
  CHECK_THAT(refusal("a.json whole.json"), has("whole run"));
  CHECK_THAT(shell("assay sampler normal --shard 1/2").errors, has("need a list of checks"));
}

TEST_CASE("a killed run resumes without repeating a check") {
  const Folder folder;
  folder.write(
      "assay.toml",
      "count = 500\n[[check]]\nlaw = 'normal'\ngrid = { job = '1..4' }\n"
      "exec = '''if [ {job} = 3 ] && rm fuse; then kill -9 $PPID; exit; fi; echo {job} >>ran\n"
      "assay emit normal --seed $ASSAY_SEED --count $ASSAY_COUNT'''");
  const Finished run = shell(
      folder,
      "touch fuse; assay gate --threads 1 --resume saved >/dev/null; echo $?\n"
      "assay gate --threads 1 --resume saved --report resumed.json >/dev/null; echo $(cat ran)\n"
      "assay gate --report whole.json >/dev/null; assay gate --resume saved --seed 2");
  CHECK(run.output == "137\n1 2 3 4\n");
  CHECK(timeless(folder, "resumed.json") == timeless(folder, "whole.json"));
  CHECK_THAT(run.errors, has("saved by a run with other checks"));
}

TEST_CASE("a saved check of format 1 is read whole") {
  const Result job = read_result(ASSAY_FIXTURES "/job_1.json");
  CHECK(job.share.value_or(Share{}).shard.index == 2);
  CHECK(job.title == "bernoulli(p=0.5), seed 2");
}

#ifdef ASSAY_MPIEXEC
TEST_CASE("four ranks of mpirun give the result of one") {
  const Folder folder;
  const Finished run = shell(
      folder,
      "export OMPI_ALLOW_RUN_AS_ROOT=1 OMPI_ALLOW_RUN_AS_ROOT_CONFIRM=1 OMPI_MCA_btl=self,vader\n"
      "export OMPI_MCA_rmaps_base_oversubscribe=1 "
      "PRTE_MCA_rmaps_default_mapping_policy=:oversubscribe\n"
      "run='sampler gamma --grid shape=1..6 --count 1000'\n"
      "assay $run --report one.json >one && " ASSAY_MPIEXEC
      " -n 4 \"$BUILT/assay\" $run --report four.json | grep -c '^PASS'");
  INFO(run.errors);
  CHECK(run.output == "1\n");
  CHECK(timeless(folder, "four.json") == timeless(folder, "one.json"));
}
#endif

}  // namespace assay::testing
