#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("draws give one result from a built-in, a pipe and text") {
  const Folder folder;
  shell(folder,
        "law='gamma(shape=0.5)'; emit() { assay emit $law --count 50000 \"$@\"; }\n"
        "assay sampler $law --count 50000 --only chi_square,tails --report a.json\n"
        "emit | assay sampler - --law $law --count 50000 --only chi_square,tails --report b.json\n"
        "emit --text >x.txt; assay sampler x.txt --law $law --report c.json\n"
        "(echo 'Gamma draws'; echo '\"\";\"x\"'; awk '{ print NR \";\" $0 \"\\r\" }' x.txt | tr . "
        ",) >x.csv\n"
        "assay sampler x.csv --law $law --report d.json");
  CHECK(read_result(folder.path("a.json")).results == read_result(folder.path("b.json")).results);
  CHECK(read_result(folder.path("c.json")).passed());
  CHECK(read_result(folder.path("c.json")).results == read_result(folder.path("d.json")).results);
}

TEST_CASE("a first line that may be a header or a draw decides no verdict") {
  const auto after = [](const char* line, const char* law) {
    return shell(
        fmt::format("(echo {0}; assay emit '{1}' --text --count 500) >x.csv; "
                    "assay sampler x.csv --law '{1}'",
                    line, law));
  };
  CHECK_THAT(after("0", "pareto(shape=2)").errors, has("line 1") && has("pandas"));
  CHECK_THAT(after("0", "poisson(mean=99)").errors, has("line 1") && has("pandas"));
  CHECK_THAT(after("0,1,2", "multinomial(n=9,p=[1,1,1])").errors, has("line 1") && has("pandas"));
  CHECK(after("0.0", "pareto(shape=2)").status == 1);
  CHECK(after("0", "gamma(shape=2)").status == 0);
  CHECK(after("0", "poisson(mean=1)").status == 0);
}

TEST_CASE("a command that fails after its last draw is an error") {
  const auto then = [](const char* last) {
    return shell(
        fmt::format("assay sampler --law normal --count 2e4 "
                    "--exec 'assay emit normal --count $ASSAY_COUNT; {}'",
                    last));
  };
  CHECK_THAT(then("exit 5").errors, has("status 5"));
  CHECK(then("exit 0").status == 0);
  CHECK(then("yes").status == 0);
}

TEST_CASE("a program that is given as data is named as one") {
  CHECK_THAT(shell("assay sampler \"$BUILT/assay\" --law normal").errors, has("--exec"));
  CHECK_THAT(shell("assay generator \"$BUILT/assay\"").errors, has("--exec"));
}

TEST_CASE("a law may be a formula, a table or a sample") {
  const auto status = [](const char* drawn, const char* law) {
    return shell(fmt::format("printf 'k,p\\n0,1\\n1,2\\n2,1\\n' >t.csv; assay emit exponential "
                             "--seed 9 --count 9000 >r.bin\n"
                             "assay emit '{}' --text --count 20000 | assay sampler - {}",
                             drawn, law))
        .status;
  };
  for (const char* law : {"--cdf '1-exp(-x)' --support 0..inf",
                          "--pdf 'exp(-x)' --support '(0,inf)'", "--reference r.bin"}) {
    INFO(law);
    CHECK(status("exponential", law) == 0);
    CHECK(status("exponential(rate=1.2)", law) == 1);
  }
  for (const char* law : {"--pmf 'choose(2,k)' --support 0..2", "--table t.csv"}) {
    INFO(law);
    CHECK(status("binomial(n=2,p=0.5)", law) == 0);
    CHECK(status("binomial(n=2,p=0.53)", law) == 1);
  }
}

TEST_CASE("too few draws are inconclusive, and misuse is named") {
  CHECK(shell("echo 0.5 | assay sampler - --law uniform").status == 3);
  CHECK(
      shell("assay emit normal --count 5000 | assay sampler - --law normal --count 6000").status ==
      3);
  CHECK_THAT(shell("echo 1 | assay sampler -").errors, has("--law"));
  CHECK_THAT(shell("assay sampler normal --cdf 'x+y'").errors,
             has("--cdf") && has("variables are x"));
  CHECK_THAT(shell("assay sampler normal --column x").errors, has("not for a built-in"));
  CHECK_THAT(shell("assay sampler nromal").errors, has("Did you mean 'normal'"));
}

TEST_CASE("input beyond the limits is refused within little memory") {
  const auto refusal = [](const char* command) { return shell(command).errors; };
  CHECK_THAT(refusal("yes 1 | tr -d '\\n' | assay sampler - --law normal"),
             has("longer than 64 MiB"));
  CHECK_THAT(refusal("seq 1100000 | paste -sd, >a; cat a a | assay sampler - --law normal"),
             has("1,000,000 columns"));
  CHECK_THAT(refusal("assay sampler normal --cdf \"$(printf '(%.0s' {1..200})\""), has("100 deep"));
  CHECK_THAT(refusal("assay sampler normal --grid mean=1..200 --grid sd=1..200"), has("20,000"));
  CHECK_THAT(
      refusal(
          "assay sampler \"$(printf 'affine(of=%.0s' {1..99})normal$(printf ')%.0s' {1..99})\""),
      has("32 deep"));
}

}  // namespace assay::testing
