#include "test/shell.hpp"

namespace assay::testing {
namespace {

// Builds a plug-in from the C example, after `edit` has changed its text.
Finished with_edited_plugin(const char* edit) {
  return shell(
      fmt::format("sed '{}' \"$EXAMPLES/plugins/generator.c\" >p.c && "
                  "cc -shared -fPIC -I \"$EXAMPLES/../include\" p.c -o p.so && assay generator "
                  "p.so --bytes 64KiB",
                  edit));
}

}  // namespace

TEST_CASE("a plug-in gives the result of the same bytes piped") {
  const Folder folder;
  const Finished run =
      shell(folder,
            "assay generator \"$BUILT/generator.so\" --seed 5 --bytes 1MiB --report a.json\n"
            "assay emit \"$BUILT/generator.so\" --seed 5 | assay generator - --input u64 --bytes "
            "1MiB --report b.json\n"
            "assay sampler \"$BUILT/autoregression.so\" --law normal --count 1e5 --report c.json");
  INFO(run.errors);
  const Result plugged = read_result(folder.path("a.json"));
  CHECK(plugged.passed());
  CHECK(plugged.subject.source == "plug-in");
  CHECK(plugged.results == read_result(folder.path("b.json")).results);
  CHECK(read_result(folder.path("c.json")).passed());
}

TEST_CASE("a plug-in supplies a generator, a sampler, a process or a chain") {
  const auto status = [](const char* arguments) {
    return shell(fmt::format("cd \"$BUILT\" && assay {}", arguments)).status;
  };
  CHECK(status("generator 'generator.so(rounds=0)'") == 1);
  CHECK(status("sampler 'autoregression.so(0.5)' --law normal") == 1);
  CHECK(status("process 'autoregression.so(0.5)' --law 'ou(theta=0.5,sigma=1)' --dt 1.3862943611 "
               "--count 5e4") == 0);
  CHECK(status("process 'autoregression.so(0.6)' --law 'ou(theta=0.5,sigma=1)' --dt 1.3862943611 "
               "--count 5e4") == 1);
  CHECK(status("mcmc 'autoregression.so(0.9)' --law normal --count 5e4") == 0);
  CHECK(status("mcmc 'autoregression.so(0.9)' --law 'normal(mean=0.3)' --count 5e4") == 1);
}

TEST_CASE("a plug-in that ends the program gives no pass") {
  const Finished run = with_edited_plugin("s/return ASSAY_PLUGIN_VERSION/exit(0)/");
  CHECK(run.status == 2);
  CHECK_THAT(run.errors, has("a plug-in ended the program"));
}

TEST_CASE("a faulty plug-in is refused by name") {
  CHECK_THAT(with_edited_plugin("/^void assay_plugin_destroy/d").errors,
             has("lacks the function assay_plugin_destroy"));
  CHECK_THAT(with_edited_plugin("s/return ASSAY_PLUGIN_VERSION/return 9/").errors,
             has("is of version 9"));
  CHECK_THAT(shell("assay generator \"$BUILT/generator.so(x)\"").errors,
             has("refused the parameters 'x'"));
  CHECK_THAT(shell("assay generator absent.so").errors, has("cannot load the plug-in 'absent.so'"));
}

}  // namespace assay::testing
