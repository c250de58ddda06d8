// `assay mcmc KERNEL` and `assay emit KERNEL`, as their settings reach them.
#include <algorithm>
#include <fstream>
#include <sstream>

#include "src/campaign/kinds.hpp"
#include "src/subjects/common/kind.hpp"
#include "src/support/bits.hpp"
#include "test/helpers.hpp"

namespace assay::testing {
namespace {

using KernelKeys = std::vector<std::pair<std::string, std::string>>;

Result check_kernel(const std::string& kernel, const KernelKeys& keys, unsigned threads = 0) {
  return run_check({"mcmc", {kernel}, keys}, {.count = 1500, .threads = threads});
}

std::string emitted_chain(const std::string& kernel, const KernelKeys& keys, std::uint64_t count,
                          bool text) {
  std::string output;
  campaign::kind_named("mcmc").emit(campaign::make_request({"mcmc", {kernel}, keys}), {},
                                    {.count = count, .text = text}, [&](std::string_view more) {
                                      output += more;
                                      return true;
                                    });
  return output;
}

}  // namespace

TEST_CASE("the gate of kernels leaves out no kernel and no target") {
  std::ostringstream gate;
  gate << std::ifstream(ASSAY_FIXTURES "/../gates/kernels.toml").rdbuf();
  int seen = 0;
  for (const CatalogueEntry& entry : catalogue()) {
    if (entry.kind == "kernel" || entry.kind == "target") {
      INFO(entry.name);
      const std::string start = (entry.kind == "kernel" ? "mcmc = \"" : "target = \"") + entry.name;
      CHECK_THAT(gate.str(), has(start + "\"") || has(start + "("));
      ++seen;
    }
  }
  CHECK(seen >= 22);
}

TEST_CASE("a kernel's result does not depend on the threads") {
  for (const std::string target : {"two_modes", "zero_inflated_poisson"}) {
    const Result one = check_kernel("random_walk(step=0.3)", {{"target", target}}, 1);
    const Result two = check_kernel("random_walk(step=0.3)", {{"target", target}}, 2);
    CHECK(one.results == two.results);
    CHECK(one.plots == two.plots);
  }
}

TEST_CASE("a kernel's result has diagnostics and plots") {
  const Result result = check_kernel("gibbs(scan=random)", {{"target", "bivariate_normal"}});
  CHECK(result.passed());
  REQUIRE(result.diagnostics.size() == 2);
  CHECK(result.diagnostics[1].name == "y");
  // The net flow, the exact ranks, and the long chains' trace, ranks and autocorrelation.
  CHECK(result.plots.size() == 5);
}

TEST_CASE("the exact matrix shows what a sample could not") {
  // Each step loses a millionth of the target, and the stationary vector is (2/3, 1/3).
  const Result slow = check_kernel("transition_matrix(p=[[0.999999,0.000001],[0.000002,0.999998]])",
                                   {{"target", "bernoulli(p=0.5)"}});
  CHECK(slow.verdict == Verdict::fail);
  CHECK_THAT(findings(slow), has("the stationary vector is 0.17 from the target"));
  CHECK(check_kernel("transition_matrix(p=[[0.333333,0.666667],[0.333333,0.666667]])",
                     {{"target", "linear(m=2)"}, {"reversible", "true"}})
            .passed());
  CHECK_THAT(findings(check_kernel("descending", {{"target", "linear"}, {"reversible", "true"}})),
             has("the flow from 9 to 8 is 0.145455, and the flow back 0"));
  CHECK_THAT(findings(check_kernel("random_walk", {{"target", "broken_path"}})),
             has("no sequence of steps leads from 1 to 3"));
}

TEST_CASE("a density without exact draws is inconclusive") {
  const Result result = check_kernel("random_walk", {{"log-density", "x"}});
  CHECK(result.verdict == Verdict::inconclusive);
  CHECK_THAT(result.reason, has("No exact draws"));
}

TEST_CASE("a start from which the kernel never returns withholds a pass") {
  const KernelKeys keys{{"target", "cauchy"}, {"start", "1e9"}};
  CHECK(check_kernel("random_walk(step=5)", keys).verdict == Verdict::inconclusive);
}

TEST_CASE("a chain is emitted as CSV or as doubles") {
  CHECK(emitted_chain("metropolis_hastings(proposal=cycle)", {{"target", "linear"}, {"start", "4"}},
                      2, true) == "x\n4\n4\n");
  const KernelKeys keys{{"log-density", "-a^2-(b-a)^2"}, {"variables", "a,b"}};
  std::istringstream text(emitted_chain("slice", keys, 3, true));
  const std::string raw = emitted_chain("slice", keys, 3, false);
  REQUIRE(raw.size() == 48);
  std::string header;
  double first = 0;
  text >> header >> first;
  CHECK(header == "a,b");
  CHECK(first == load<double>(raw.data()));
}

TEST_CASE("bad requests for a kernel name their cause") {
  const auto refuses = [](const std::string& kernel, const KernelKeys& keys,
                          const std::string& cause) {
    CHECK_THAT(error_of([&] { check_kernel(kernel, keys); }), has(cause));
  };
  const std::pair<std::string, std::string> normal{"target", "normal"};
  refuses("gibbs", {}, "needs --target");
  refuses("gibs", {normal}, "Did you mean 'gibbs'?");
  refuses("gibbs", {{"target", "two_mode"}}, "Did you mean 'two_modes'?");
  refuses("gibbs", {normal, {"law", "normal"}}, "--law is for chains from a file");
  refuses("-", {normal}, "--target is for a built-in kernel");
  refuses("gibbs", {normal, {"log-density", "x"}}, "cannot both be given");
  refuses("gibbs", {normal, {"support", "0..1"}}, "--support is for --log-density");
  refuses("gibbs", {{"target", "logit_posterior"}}, "needs conditional laws");
  refuses("mala", {{"target", "ising(side=3)"}}, "needs real numbers");
  refuses("mala(step=0)", {normal}, "step");
  refuses("random_walk(step=0.5)", {{"target", "linear"}}, "needs real numbers");
  refuses("slice", {normal, {"start", "1,2"}}, "the start has 2 coordinates");
  refuses("slice", {{"target", "exponential"}, {"start", "-1"}}, "no density at the start");
  refuses("slice", {{"log-density", "-w^2"}}, "Its variables are x");
  refuses("slice", {{"log-density", "-x"}, {"support", "2..1"}}, "is empty");
  refuses("slice", {{"target", "multivariate_normal(covariance=[[1,2],[2,1]])"}},
          "not positive definite");
  refuses("transition_matrix(p=[[0.5,0.6],[1,0]])", {normal}, "row 1 sums to 1.1");
  refuses("transition_matrix(p=[[0,1],[1,0]])", {{"target", "linear"}}, "needs 2 states");
  refuses("random_walk", {{"target", "tables(rows=[1,2],columns=[2,2])"}}, "the same total");
}

}  // namespace assay::testing
