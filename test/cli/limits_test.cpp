// Input past a limit, and output that cannot be written.
#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("input past a limit is refused by name") {
  const auto refusal = [](const char* command) {
    const Finished run = shell(
        fmt::format("repeat() {{ yes \"$1\" | head -n \"$2\" | tr -d '\\n'; }}\n{}", command));
    CHECK(run.status == 2);
    return run.errors;
  };
  CHECK_THAT(refusal("yes 1 | tr -d '\\n' | assay sampler - --law normal"), has("64 MiB"));
  CHECK_THAT(refusal("(repeat 1, 1100000; echo 1) | assay mcmc -"), has("1,000,000 columns"));
  CHECK_THAT(refusal("assay sampler \"$(repeat 'affine(of=' 99)normal$(repeat ')' 99)\""),
             has("32 deep"));
  CHECK_THAT(refusal("assay sampler normal --pdf \"$(repeat '(' 500)x$(repeat ')' 500)\""),
             has("deep"));
  CHECK_THAT(refusal("assay sampler 'sphere(dimension=1e9)'"), has("dimension must be"));
  CHECK_THAT(refusal("assay sampler normal --seeds 1e9"), has("20,000"));
  CHECK_THAT(refusal("assay gate /dev/zero"), has("16 MiB"));
  CHECK_THAT(refusal("repeat '[' 100000 >a.json; assay report a.json"), has("64 levels"));
  for (const char* reader : {"gate", "generator pcg64 --battery"}) {
    CHECK_THAT(
        refusal(
            fmt::format("(repeat a. 400000; echo a=1) >a.toml; assay {} a.toml", reader).c_str()),
        has("line 1") && has("64 parts"));
  }
}

TEST_CASE("a full disk is an error, and leaves the old report") {
  CHECK_THAT(shell("assay sampler normal --count 100 >/dev/full").errors, has("No space left"));
  const Finished run = shell(
      "echo old >r.html; (trap '' XFSZ; ulimit -f 4; assay sampler normal --count 100 --report "
      "r.html >/dev/null); echo $? $(cat r.html) $(ls -A | grep r.html)");
  CHECK(run.output == "2 old r.html\n");
  CHECK_THAT(run.errors, has("cannot write the report"));
}

}  // namespace assay::testing
