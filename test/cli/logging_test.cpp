#include "test/shell.hpp"

namespace assay::testing {

TEST_CASE("a log tells of input, commands and looks, and leaves standard output as it is") {
  const Folder folder;
  folder.write("assay.toml",
               "count = 500\n[[check]]\nname = 'mine'\nlaw = 'normal'\n"
               "exec = 'assay emit normal --count $ASSAY_COUNT --seed $ASSAY_SEED --text'\n"
               "[[check]]\nlaw = 'normal'\nexec = 'exit 7'\n");
  const std::string timeless = " | sed -E 's/[0-9.]+ s[.]//'";
  const Finished plain = shell(folder, "assay gate --quiet" + timeless);
  const Finished logged = shell(folder, "assay gate --quiet --verbose --log run.log" + timeless);
  CHECK(logged.output == plain.output);
  for (const std::string& log : {logged.errors, folder.read("run.log")}) {
    CHECK_THAT(log, has("[mine] running ASSAY_SEED=") && has("as text, with the columns '1'") &&
                        has("look at 500 draws") && has("exited with status 7") &&
                        has("exit status 2"));
  }
  CHECK_THAT(shell(folder, "assay gate assay.toml --log ./assay.toml").errors,
             has("also an input"));
}

TEST_CASE("every sub-command takes a log") {
  const Finished run = shell(
      "for words in list 'explain gap' 'spectral randu' 'emit pcg32 --count 1 --text' \\\n"
      "  'generator randu --report r.json' 'report r.json'; do\n"
      "  assay $words --log all.log >/dev/null\ndone\ngrep -c 'exit status' all.log");
  CHECK(run.output == "6\n");
}

}  // namespace assay::testing
