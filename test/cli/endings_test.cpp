// Runs that are ended from outside, or by their subject.
#include <fmt/format.h>
#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("no signal leaves a command running") {
  for (const char* signal : {"TERM", "USR1", "ALRM", "VTALRM"}) {
    INFO(signal);
    const Finished run = shell(fmt::format(R"(
        assay sampler --law normal --exec 'echo $$ >child; exec sleep 600' >/dev/null &
        until test -s child; do sleep 0.02; done; sleep 0.1
        kill -{} $!; wait $!; test $? != 0 || echo passed
        for try in $(seq 500); do
          grep -qs 'State:.[RS]' /proc/$(cat child)/status || exit 0; sleep 0.02
        done
        kill $(cat child); echo alive)",
                                           signal));
    CHECK(run.output.empty());
  }
}

TEST_CASE("a time limit ends a path or a set-up that would go on for long") {
  CHECK(shell("assay process 'yule(rate=30)' --horizon 1 --time 0.1s").status == 3);
  const Finished run =
      shell("assay generator mt19937 --streams 60000 --streams-from jump --time 0.1s");
  CHECK(run.status == 3);
  CHECK_THAT(run.output, has("during its set-up"));
}

TEST_CASE("a command's late failure is no pass") {
  for (const char* kind : {"sampler --law normal --count 999 --exec 'assay emit normal --count 2e4",
                           "generator --bytes 64KiB --exec 'assay emit pcg64 --bytes 1MiB"}) {
    const Finished run = shell(fmt::format("assay {}; sleep 0.2; exit 7'", kind));
    CHECK(run.status == 2);
    CHECK_THAT(run.errors, has("status 7"));
  }
}

}  // namespace assay::testing
